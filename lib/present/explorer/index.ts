export { explorerData, type ExplorerData, type ExplorerRegions } from "./data";
