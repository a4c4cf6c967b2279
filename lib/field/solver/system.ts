/**
 * The moment-method matrix of one mesh, Z/(jωμ0) = L − P/k². It is kept as inductances L between edge functions and
 * potential coefficients P between elements, and is written out in the loop-tree basis only to be factorised.
 */
import { add, div, scale, sqrt, sub, mul, type Complex } from "../../base/numerics/complex";
import { MU0 } from "../../base/constants";
import { testWithBasis, toCurrents, type Basis } from "./basis";
import { bounds, distance } from "./element";
import { ferriteBlock, type FerriteBlock } from "./ferrite/block";
import { ferriteFactors } from "./ferrite/material";
import { useMedium, type Coverage } from "./ground-table";
import type { Job } from "./job";
import { forEachImpedance, portFinder, type Port } from "./lumped";
import type { Medium } from "./medium";
import type { FieldModel } from "./model";
import { layOutSamples } from "./samples";
import { staticFiller } from "./static-fill";
import { COMPLEX_BYTES, Workspace, type Address } from "./workspace";

/** Rows factorised together: few enough to stay in the second-level cache. */
const BLOCK_ROWS = 16;

const triangle = (order: number): number => (order * (order + 1)) / 2;

/**
 * How much of the currents' image to integrate exactly with the static part: the reflection coefficient of the finest
 * detail that reaches the ground and returns. It is real, so that the ground's loss comes from one rule and stays positive.
 */
function imageStrength({ k, soil, hasGround }: Medium, lowestZeta: number): number {
  if (!soil) return hasGround ? -1 : 0;
  const u: Complex = [1 / lowestZeta, 0];
  const u1 = sqrt(sub(mul(u, u), scale(sub(soil.epsilon, [1, 0]), k * k)));
  return Math.min(div(sub(u, u1), add(u, u1))[0], 0);
}

export class System {
  /** The number of unknowns, made even by a row of the identity. */
  readonly order: number;
  readonly space: Workspace;
  private readonly coverage: Coverage;
  /** No point of the structure is farther than this from another, or from another's image. */
  private readonly extentM: number;
  private readonly loadPorts: Port[];
  private readonly at: Record<
    "inductances" | "staticInductances" | "potentials" | "staticPotentials" | "factor" | "fields" | "x" | "y",
    Address
  >;
  private readonly tree: Record<"steps" | "plus" | "minus" | "roots", Address>;
  /** The number of elements, and one more for the ground, whose potential is zero. */
  private readonly charges: number;
  private k = 0;
  private ferriteBoxes: FerriteBlock["boxes"] = [];

  constructor(
    private readonly model: FieldModel,
    readonly basis: Basis,
    private readonly job: Job,
  ) {
    const { unknowns, elements } = basis;
    this.order = unknowns + (unknowns % 2);
    this.charges = elements.length + 1;
    const { low, high } = bounds(elements);
    this.coverage = {
      rhos: [[0, Math.hypot(high[0] - low[0], high[1] - low[1])]],
      zeta: [2 * basis.lowestM, 2 * high[2]],
    };
    this.extentM = distance(high, model.ground.kind === "free-space" ? low : [low[0], low[1], -high[2]]);
    this.loadPorts = (model.loads ?? []).map(portFinder(basis));
    this.space = new Workspace((3 * triangle(this.order) + 2 * triangle(this.charges)) * COMPLEX_BYTES);
    const complex = (count: number): Address => this.space.allocate(count * COMPLEX_BYTES);
    this.at = {
      inductances: complex(triangle(unknowns)),
      staticInductances: complex(triangle(unknowns)),
      potentials: complex(triangle(this.charges)),
      staticPotentials: complex(triangle(this.charges)),
      factor: complex(triangle(this.order)),
      fields: complex(4 * unknowns),
      x: complex(Math.max(this.order, this.charges)),
      y: complex(Math.max(this.order, this.charges)),
    };
    const store = (values: number[]): Address => this.space.storeIntegers(values);
    this.tree = {
      steps: store(basis.steps),
      plus: store(basis.plus),
      minus: store(basis.minus),
      roots: store(basis.roots),
    };
  }

  private view(address: Address, complexCount: number): Float64Array {
    return this.space.floats(address, 2 * complexCount);
  }

  /** Call once, before `fill`. */
  async fillStatic(): Promise<void> {
    const { at, basis } = this;
    const target = { inductances: at.staticInductances, potentials: at.staticPotentials };
    const fillRow = staticFiller(this.space, basis.elements, this.model.ground.kind !== "free-space", target);
    await this.job.repeat("fill", basis.elements.length, fillRow);
    const { fixed, boxes } = await ferriteBlock(basis.ferrite, () => this.job.pause());
    const inductances = this.view(at.staticInductances, triangle(basis.unknowns));
    this.forEachFerriteEntry(0, basis.ferrite.unknowns, (entry, i) => (inductances[2 * entry] = fixed[i]));
    this.ferriteBoxes = boxes;
  }

  private forEachFerriteEntry(first: number, count: number, use: (entry: number, i: number) => void): void {
    const start = this.basis.unknowns - this.basis.ferrite.unknowns + first;
    for (let row = 0, i = 0; row < count; row++) {
      for (let column = 0; column <= row; column++) use(triangle(start + row) + start + column, i++);
    }
  }

  async fill(medium: Medium): Promise<void> {
    const { at, basis, job, space, extentM } = this;
    const release = space.mark();
    const alpha = imageStrength(medium, this.coverage.zeta[0]);
    this.k = medium.k;
    job.time("groundIntegrals", () => useMedium(space, medium, alpha, this.coverage));
    const { samples, count } = job.time("fill", () => {
      space.kernels.copyStatic(at.inductances, at.staticInductances, basis.unknowns, alpha, 0);
      space.kernels.copyStatic(at.potentials, at.staticPotentials, this.charges, ...scale(medium.gamma, -1));
      const inductances = this.view(at.inductances, triangle(basis.unknowns));
      forEachImpedance(this.model, basis, this.loadPorts, medium.omega, (row, column, ohms) => {
        if (row < column) return;
        inductances[2 * (triangle(row) + column)] += ohms[1] / (medium.omega * MU0);
        inductances[2 * (triangle(row) + column) + 1] -= ohms[0] / (medium.omega * MU0);
      });
      ferriteFactors(this.model, medium.omega / (2 * Math.PI)).forEach(([re, im], box) => {
        const { first, count, matrix } = this.ferriteBoxes[box];
        this.forEachFerriteEntry(first, count, (entry, i) => {
          inductances[2 * entry] += re * matrix[i];
          inductances[2 * entry + 1] += im * matrix[i];
        });
      });
      return layOutSamples(space, basis, medium);
    });
    await job.repeat("fill", count, (i) =>
      space.kernels.fillRow(samples, i, extentM, at.fields, at.inductances, at.potentials),
    );
    release();
  }

  /** Factorises the matrix as it is now. */
  async factorise(): Promise<void> {
    const { at, order, basis, tree, job } = this;
    const { kernels } = this.space;
    await job.repeat("fill", basis.unknowns, (i) =>
      kernels.loopTreeRow(at.factor, at.inductances, tree.steps, tree.plus, tree.minus, i),
    );
    job.time("fill", () => kernels.addCharges(at.factor, at.potentials, tree.roots, basis.trees, -1 / this.k ** 2));
    const factor = this.view(at.factor, triangle(order));
    if (order > basis.unknowns) factor.fill(0, 2 * triangle(basis.unknowns))[factor.length - 2] = 1;
    await job.repeat("factorisation", Math.ceil(order / BLOCK_ROWS), (block) =>
      kernels.factoriseRows(at.factor, block * BLOCK_ROWS, Math.min(order, (block + 1) * BLOCK_ROWS)),
    );
  }

  /** The result is a view, good until the next call. */
  private times(matrix: Address, vector: Float64Array): Float64Array {
    const count = vector.length / 2;
    this.view(this.at.x, count).set(vector);
    this.space.kernels.multiply(matrix, count, this.at.x, this.at.y);
    return this.view(this.at.y, count);
  }

  /** The current matrix times a vector. */
  multiply(vector: Float64Array): Float64Array {
    const { at, basis } = this;
    const { edges, divergences } = toCurrents(basis, vector);
    const result = testWithBasis(basis, this.times(at.inductances, edges), this.order);
    const potentials = this.times(at.potentials, divergences);
    for (let i = 0; i < 2 * basis.trees; i++) {
      result[i] -= (potentials[i] - potentials[2 * basis.roots[i >> 1] + (i & 1)]) / this.k ** 2;
    }
    return result;
  }

  /** The inverse of the matrix that was last factorised, times a vector. */
  substitute(vector: Float64Array): Float64Array {
    this.view(this.at.x, this.order).set(vector);
    this.space.kernels.substitute(this.at.factor, this.order, this.at.x);
    return this.view(this.at.x, this.order).slice();
  }
}
