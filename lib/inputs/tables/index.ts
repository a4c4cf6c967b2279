export { describeAccount, type SkippedRows, type TableAccount } from "./account";
export type { ReadOptions } from "./options";
