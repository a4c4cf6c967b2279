export { applySettings } from "./settings";
