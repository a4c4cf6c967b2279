import { join } from "node:path";
import { PACKAGE_ROOT } from "../../base/files";

/** The built files that the report's page carries inside it. */
export const ASSETS = {
  style: join(PACKAGE_ROOT, "dist/assets/page.css"),
  script: join(PACKAGE_ROOT, "dist/assets/page.js"),
  plotly: join(PACKAGE_ROOT, "dist/assets/plotly.js"),
  explorer: join(PACKAGE_ROOT, "dist/assets/explorer.js"),
};
