export { editScenario, withPaperMethod, withSiteAreas, type SiteAreas } from "./edit";
export { loadScenario, studyScenario } from "./load";
export { parseScenario, requireStudy } from "./parse";
export { inputLabel, inputTable } from "./labels";
export { inputRows } from "./provenance";
export type * from "./source-types";
export type { Scenario, ScenarioInput } from "./types";
