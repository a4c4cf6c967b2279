export type * from "./study";
