/** The option that the commands which run notebooks share. */
import { Option } from "commander";
import { requireNumber } from "../base/checks";
import { DEFAULT_CELL_TIMEOUT_S } from "../present/kernel/run";
import { numberOption } from "./terminal";

export function timeoutOption(): Option {
  return new Option("--timeout <seconds>", "the longest that one cell may run")
    .default(DEFAULT_CELL_TIMEOUT_S)
    .argParser((text) => {
      const seconds = numberOption(text);
      requireNumber("--timeout", seconds, "above 0 and at most 604800 s", (value) => value > 0 && value <= 604800);
      return seconds;
    });
}
