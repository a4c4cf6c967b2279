/** What settles an ambiguous file. Each is a command-line option too: `headerLine` is `--header-line`. */
export interface ReadOptions {
  /** Keeps the rows that meet every condition: "COLUMN=VALUE", or with !=, <, <=, >, >=. Several "=" on one column are alternatives. */
  where?: string[];
  /** "utf-8", "utf-16le", "shift_jis", "windows-1252" or any other WHATWG label. */
  encoding?: string;
  /** "comma", "semicolon", "tab", or the character itself. */
  delimiter?: string;
  /** The decimal mark: "point" or "comma", or the character itself. */
  decimal?: string;
  /** The line of the file, or row of the sheet, that names the columns. The first is 1. */
  headerLine?: number;
  /** The name of a sheet in an xlsx file, or its position from 1. */
  sheet?: string;
  /** Lines to leave out, such as "7,20-25". */
  skipLines?: string;
}
