/** The top-level keys that describe the source. */
export const sourceShape = {};
