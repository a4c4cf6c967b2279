// What we use of the packages that come without declarations.
declare module "saxen" {
  export function decode(text: string): string;
  export class Parser {
    on(event: "openTag", handler: (name: string, attributes: () => Record<string, string>) => void): void;
    on(event: "closeTag" | "text" | "cdata", handler: (nameOrText: string) => void): void;
    /** Throws at malformed XML. */
    parse(xml: string): void;
  }
}

declare module "shpjs" {
  /** GeoJSON geometries, in the file's own coordinates. */
  export function parseShp(shp: Uint8Array): unknown[];
  export function parseDbf(dbf: Uint8Array, encoding?: string): Record<string, unknown>[];
}
