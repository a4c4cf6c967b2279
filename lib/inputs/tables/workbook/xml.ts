/** The XML parts of a workbook, as a stream of elements. */
export interface Visitor {
  /** Names come without their namespace's prefix. */
  open?(name: string, attributes: () => Record<string, string>): void;
  /** `text` is what stands between this tag and the one before it. */
  close?(name: string, text: string): void;
}

const local = (name: string): string => name.slice(name.indexOf(":") + 1);

export async function visitXml(xml: Buffer | undefined, { open, close }: Visitor): Promise<void> {
  if (!xml) return;
  const { Parser, decode } = await import("saxen"); // ESM only, so it cannot be required on every Node 20
  const parser = new Parser();
  let text = "";
  parser.on("openTag", (name, attributes) => {
    text = "";
    open?.(local(name), () => {
      const plain: Record<string, string> = {};
      for (const [key, value] of Object.entries(attributes())) plain[local(key)] = decode(value);
      return plain;
    });
  });
  parser.on("text", (part) => (text += decode(part)));
  parser.on("cdata", (part) => (text += part));
  parser.on("closeTag", (name) => close?.(local(name), text));
  parser.parse(new TextDecoder(xml[0] === 0xff ? "utf-16le" : xml[0] === 0xfe ? "utf-16be" : "utf-8").decode(xml));
}

/** The attributes of each element of one name, in order. */
export async function elementsNamed(xml: Buffer | undefined, wanted: string): Promise<Record<string, string>[]> {
  const found: Record<string, string>[] = [];
  await visitXml(xml, { open: (name, attributes) => name === wanted && found.push(attributes()) });
  return found;
}

/** Gathers a cell's text from its runs, without the phonetic guides that Japanese Excel keeps beside them. */
export class RichText {
  private text = "";
  private run = "";

  close(name: string, text: string): void {
    if (name === "t") [this.text, this.run] = [this.text + this.run, text];
    else if (name === "rPh") this.run = "";
  }

  take(): string {
    const whole = this.text + this.run;
    this.text = this.run = "";
    return whole.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  }
}
