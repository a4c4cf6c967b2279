import { requireInteger } from "../checks";

/** A repeatable stream of random numbers. */
export interface Random {
  /** Uniform on (0, 1), in steps of 2⁻³². It is never 0 or 1, so its logarithm is safe. */
  uniform(): number;
  /** Normal, with mean 0 and deviation 1. */
  normal(): number;
}

const rotate = (bits: number, by: number): number => (bits << by) | (bits >>> (32 - by));

/** Blackman and Vigna's xoshiro128** generator, with normal values by Marsaglia's polar method. */
class Xoshiro implements Random {
  private readonly state = new Int32Array(4);
  private spare = NaN;

  constructor(seed: number) {
    // MurmurHash3's finaliser is one-to-one, so close seeds give unrelated states and no state is all zeros.
    for (let i = 0; i < 4; i++) {
      let word = (seed + (i + 1) * 0x9e3779b9) | 0;
      word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
      word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
      this.state[i] = word ^ (word >>> 16);
    }
  }

  uniform(): number {
    const s = this.state;
    const word = Math.imul(rotate(Math.imul(s[1], 5), 7), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotate(s[3], 11);
    return ((word >>> 0) + 0.5) / 2 ** 32;
  }

  normal(): number {
    const { spare } = this;
    this.spare = NaN;
    if (!Number.isNaN(spare)) return spare;
    for (;;) {
      const u = 2 * this.uniform() - 1;
      const v = 2 * this.uniform() - 1;
      const square = u * u + v * v;
      if (square >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      this.spare = v * scale;
      return u * scale;
    }
  }
}

/** The same seed always gives the same stream. */
export function seededRandom(seed: number): Random {
  requireInteger("seed", seed, 0, 2 ** 32 - 1);
  return new Xoshiro(seed);
}
