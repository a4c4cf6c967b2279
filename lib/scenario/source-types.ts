/** The sections of a scenario that describe the source. */
export type SourceSections = object;
