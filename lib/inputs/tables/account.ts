/** What the reader understood of a file, so that a user can check it. */

export interface SkippedRows {
  reason: string;
  count: number;
  /** The first few. */
  lines: number[];
}

export interface TableAccount {
  file: string;
  format: "text" | "xlsx";
  encoding: string | null;
  delimiter: string | null;
  sheet: string | null;
  headerLine: number;
  /** Rows in use. */
  rows: number;
  /** Rows below the header that are not in use, other than blank ones and those that the options leave out. */
  skippedRows: number;
  /** Every line below the header that is not in use. */
  skipped: SkippedRows[];
  /** Each choice that the file left to the reader. */
  notes: string[];
}

export const BLANK = "blank";
export const TOTAL = "a total or an average";
export const NOT_SELECTED = "not selected by --where";
export const LEFT_OUT = "left out by --skip-lines";
const LINES_LISTED = 5;

/** A copy of the account in which `lines` are skipped too. */
export function withSkipped(account: TableAccount, reason: string, lines: number[]): TableAccount {
  if (lines.length === 0) return account;
  const earlier = account.skipped.find((entry) => entry.reason === reason);
  const entry = {
    reason,
    count: (earlier?.count ?? 0) + lines.length,
    lines: [...(earlier?.lines ?? []), ...lines.slice(0, LINES_LISTED)].sort((a, b) => a - b).slice(0, LINES_LISTED),
  };
  return {
    ...account,
    skippedRows: account.skippedRows + ([BLANK, NOT_SELECTED, LEFT_OUT].includes(reason) ? 0 : lines.length),
    skipped: [...account.skipped.filter((other) => other !== earlier), entry],
  };
}

/** The account as sentences, one to a line. */
export function describeAccount(account: TableAccount): string[] {
  const rows = (count: number): string => `${count.toLocaleString("en")} ${count === 1 ? "row" : "rows"}`;
  const form =
    account.format === "xlsx" ? `xlsx, sheet "${account.sheet}"` : `${account.encoding}, ${account.delimiter}`;
  const header = account.headerLine === 0 ? "no header" : `header on line ${account.headerLine}`;
  return [
    `Read ${account.file} (${form}): ${header}, ${rows(account.rows)} used.`,
    ...account.skipped.map(({ reason, count, lines }) => {
      const listed = `${count === 1 ? "line" : "lines"} ${lines.join(", ")}${count > lines.length ? ", …" : ""}`;
      return `Skipped ${rows(count)}: ${reason} (${listed}).`;
    }),
    ...account.notes,
  ];
}
