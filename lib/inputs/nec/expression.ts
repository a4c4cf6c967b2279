/** 4nec2's arithmetic. The text is parsed by the grammar below, and is never run as code. */
import { InputError } from "../../base/checks";
import { METRES, PREFIXES } from "../../base/units";

/** By names in lower case. */
export type Symbols = Map<string, number>;

const MAX_DEPTH = 40;
const RADIANS = Math.PI / 180;

const UNITS = new Map<string, number>([
  ...Object.entries(METRES),
  ...["pf", "nf", "uf", "µf", "nh", "uh", "µh", "mh"].map((unit): [string, number] => [
    unit,
    Number(`1e${PREFIXES[unit[0].replace("u", "µ")]}`),
  ]),
]);

/** Exact at right angles, so that a wire drawn with cos(90) ends on the ground and not beside it. */
function sine(degrees: number): number {
  return degrees % 180 === 0 ? 0 : Math.sin((degrees % 360) * RADIANS);
}

const FUNCTIONS = new Map<string, (...values: number[]) => number>(
  Object.entries({
    sin: sine,
    cos: (degrees: number) => sine(degrees + 90),
    tan: (degrees: number) => sine(degrees) / sine(degrees + 90),
    asin: (x: number) => Math.asin(x) / RADIANS,
    acos: (x: number) => Math.acos(x) / RADIANS,
    atan: (x: number) => Math.atan(x) / RADIANS,
    atn: (x: number) => Math.atan(x) / RADIANS,
    sqr: Math.sqrt,
    sqrt: Math.sqrt,
    exp: Math.exp,
    log: Math.log,
    log10: Math.log10,
    abs: Math.abs,
    sgn: Math.sign,
    int: Math.floor,
    fix: Math.trunc,
    mod: (a: number, b: number) => a % b,
    min: Math.min,
    max: Math.max,
  }),
);

const NAME = /^[\p{L}_][\p{L}\d_]*$/u;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?|#\d+|[\p{L}_][\p{L}\d_]*|\S/gu;

const folded = (text: string): string => text.toLowerCase().replaceAll("μ", "µ");

/** A piece of the deck for a message: short, and with no control characters. */
export const excerpt = (text: string): string => `"${text.slice(0, 24).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, "?")}"`;

/** A word that can only be the unit of the number before it. */
export const isUnit = (word: string, symbols: Symbols): boolean =>
  UNITS.has(folded(word)) && !symbols.has(folded(word));

/** The radius of American wire gauge "#12". "#00" is the size above "#0". */
function gaugeRadiusM(digits: string): number {
  const gauge = /^0+$/.test(digits) ? 1 - digits.length : Number(digits);
  return 0.0025 * METRES.in * 92 ** ((36 - gauge) / 39);
}

/**
 * sum = product {("+" | "-") product};  product = signed {("*" | "/" | "mod") signed};
 * signed = {"+" | "-"} measure ["^" {"+" | "-"} measure];  measure = atom [unit];
 * atom = number | gauge | name | name "(" sum {"," sum} ")" | "(" sum ")"
 */
class Parser {
  private at = 0;
  private depth = 0;

  constructor(
    private readonly tokens: string[],
    private readonly symbols: Symbols,
  ) {}

  whole(): number {
    const value = this.sum();
    if (this.at < this.tokens.length) this.unexpected();
    return value;
  }

  private take(...wanted: string[]): string | undefined {
    return wanted.includes(this.tokens[this.at]) ? this.tokens[this.at++] : undefined;
  }

  private unexpected(): never {
    const token = this.tokens[this.at];
    throw new InputError(token === undefined ? "it ends too soon" : `${excerpt(token)} is out of place`);
  }

  private finite(value: number, operation: string): number {
    if (!Number.isFinite(value)) throw new InputError(`${excerpt(operation)} gives no finite number`);
    return value;
  }

  private sum(): number {
    if (++this.depth > MAX_DEPTH) throw new InputError(`brackets may be nested at most ${MAX_DEPTH} deep`);
    let value = this.product();
    for (let sign; (sign = this.take("+", "-"));) {
      value = this.finite(sign === "+" ? value + this.product() : value - this.product(), sign);
    }
    this.depth--;
    return value;
  }

  private product(): number {
    let value = this.signed();
    for (let operator; (operator = this.take("*", "/", "mod"));) {
      const right = this.signed();
      value = this.finite(
        operator === "*" ? value * right : operator === "/" ? value / right : value % right,
        operator,
      );
    }
    return value;
  }

  private sign(): number {
    let sign = 1;
    for (let token; (token = this.take("+", "-"));) if (token === "-") sign = -sign;
    return sign;
  }

  private signed(): number {
    const [sign, base] = [this.sign(), this.measure()];
    if (!this.take("^")) return sign * base;
    const power = this.finite(base ** (this.sign() * this.measure()), "^");
    if (this.take("^")) throw new InputError("programs read a^b^c in different ways, so it needs brackets");
    return sign * power;
  }

  private measure(): number {
    const value = this.atom();
    const unit = this.tokens[this.at];
    return UNITS.has(unit) ? this.finite(value * UNITS.get(this.tokens[this.at++])!, unit) : value;
  }

  private closed<T>(value: T): T {
    return this.take(")") ? value : this.unexpected();
  }

  private atom(): number {
    if (this.take("(")) return this.closed(this.sum());
    const token = this.tokens[this.at] ?? "";
    if (!/^[.#]?\d/.test(token) && !NAME.test(token)) this.unexpected();
    this.at++;
    if (token[0] === "#") return this.finite(gaugeRadiusM(token.slice(1)), token);
    if (!NAME.test(token)) return this.finite(Number(token.replace("d", "e")), token);
    if (this.take("(")) return this.call(token);
    const value = this.symbols.get(token) ?? (token === "pi" ? Math.PI : UNITS.get(token));
    if (value === undefined) throw new InputError(`no SY card before it defines ${excerpt(token)}`);
    return value;
  }

  private call(name: string): number {
    const apply = FUNCTIONS.get(name);
    if (!apply) throw new InputError(`${excerpt(name)} is not among the functions ${[...FUNCTIONS.keys()].join(", ")}`);
    const values = [this.sum()];
    while (this.take(",")) values.push(this.sum());
    if (this.closed(values).length !== apply.length) {
      throw new InputError(`${name} takes ${apply.length === 1 ? "one value" : "two values"}`);
    }
    return this.finite(apply(...values), name);
  }
}

/** A finite number, or an `InputError` that says why there is none. */
export function evaluate(text: string, symbols: Symbols): number {
  return new Parser(folded(text).match(TOKEN) ?? [], symbols).whole();
}

/** The text of an SY card: "a=1, b=2*a". A symbol may be defined again, and may hide a unit or pi. */
export function defineSymbols(text: string, symbols: Symbols): void {
  for (const part of text.replace(/^,|[\s,]+$/g, "").split(/,(?=[^,=()]*=)/)) {
    const [name, ...rest] = part.split("=").map((side) => side.trim());
    if (rest.length !== 1 || !NAME.test(name)) throw new InputError(`needs name=value; got ${excerpt(part.trim())}`);
    try {
      symbols.set(folded(name), evaluate(rest[0], symbols));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`cannot work out ${excerpt(part.trim())}: ${error.message}`);
    }
  }
}
