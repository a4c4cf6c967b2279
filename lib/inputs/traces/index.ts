export { readOverlay, type OverlayFile, type OverlayOptions } from "./read";
