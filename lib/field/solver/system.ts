/** The moment-method matrix of one mesh, Z/(jωμ0) in the loop-tree basis, and a factorisation of it. */
import { add, div, scale, sqrt, sub, mul, type Complex } from "../../numerics/complex";
import { MU0 } from "../space";
import type { Basis } from "./basis";
import { bounds } from "./element";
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
  readonly space = new Workspace();
  private readonly coverage: Coverage;
  private readonly loadPorts: Port[];
  private readonly sizes: { square: number; matrix: number; potentials: number };
  private readonly at: Record<
    "square" | "matrix" | "factor" | "staticMatrix" | "potentials" | "staticPotentials" | "x" | "y",
    Address
  >;
  private readonly tree: { plus: Address; minus: Address; roots: Address };

  constructor(
    private readonly model: FieldModel,
    readonly basis: Basis,
    private readonly job: Job,
  ) {
    const order = (this.order = basis.unknowns + (basis.unknowns % 2));
    const { low, high } = bounds(basis.elements);
    this.coverage = { rhos: [[0, Math.hypot(high[0] - low[0], high[1] - low[1])]], zeta: [2 * low[2], 2 * high[2]] };
    this.loadPorts = (model.loads ?? []).map(portFinder(basis));
    // The ground is one more element, whose potential is zero.
    this.sizes = { square: order * order, matrix: triangle(order), potentials: triangle(basis.elements.length + 1) };
    const complex = (count: number): Address => this.space.allocate(count * COMPLEX_BYTES);
    const { square, matrix, potentials } = this.sizes;
    this.at = {
      square: complex(square),
      matrix: complex(matrix),
      factor: complex(matrix),
      staticMatrix: complex(matrix),
      potentials: complex(potentials),
      staticPotentials: complex(potentials),
      x: complex(order),
      y: complex(order),
    };
    const store = (values: number[]): Address => this.space.storeIntegers([...values, -1]);
    this.tree = { plus: store(basis.plus), minus: store(basis.minus), roots: store(basis.roots) };
  }

  private view(address: Address, complexCount: number): Float64Array {
    return this.space.floats(address, 2 * complexCount);
  }

  /** Call once, before `fill`. */
  async fillStatic(): Promise<void> {
    const { at, order, sizes, tree, basis, job } = this;
    const square = this.view(at.square, sizes.square);
    const potentials = this.view(at.staticPotentials, sizes.potentials);
    const fillRow = staticFiller(basis.elements, this.model.ground.kind !== "free-space", {
      square,
      order,
      potentials,
    });
    await job.repeat("fill", basis.elements.length, fillRow);
    job.time("fill", () => this.space.kernels.toLoopTree(at.square, order, tree.plus, tree.minus, at.staticMatrix));
  }

  async fill(medium: Medium): Promise<void> {
    const { at, order, sizes, tree, basis, job, space } = this;
    const release = space.mark();
    const alpha = imageStrength(medium, this.coverage.zeta[0]);
    job.time("groundIntegrals", () => useMedium(space, medium, alpha, this.coverage));
    const { samples, count } = job.time("fill", () => {
      this.view(at.potentials, sizes.potentials).fill(0);
      const square = this.view(at.square, sizes.square).fill(0);
      const factor = 1 / (2 * medium.omega * MU0); // Half, since the matrix is B + Bᵀ.
      forEachImpedance(this.model, basis, this.loadPorts, medium.omega, (row, column, ohms) => {
        square[2 * (row * order + column)] += factor * ohms[1];
        square[2 * (row * order + column) + 1] -= factor * ohms[0];
      });
      if (order > basis.unknowns) square[2 * (sizes.square - 1)] = 0.5;
      return layOutSamples(space, basis, medium);
    });
    await job.repeat("fill", count, (i) => space.kernels.fillRow(samples, i, at.square, order, at.potentials));
    job.time("fill", () => {
      space.kernels.toLoopTree(at.square, order, tree.plus, tree.minus, at.matrix);
      space.kernels.addStatic(at.matrix, at.staticMatrix, order, alpha, 0);
      space.kernels.addStatic(at.potentials, at.staticPotentials, basis.elements.length, ...scale(medium.gamma, -1));
      space.kernels.addCharges(at.matrix, at.potentials, tree.roots, basis.trees, -1 / medium.k ** 2);
    });
    release();
  }

  /** Factorises a copy of the matrix as it is now. */
  async factorise(): Promise<void> {
    const { at, order, sizes } = this;
    this.job.time("factorisation", () => this.view(at.factor, sizes.matrix).set(this.view(at.matrix, sizes.matrix)));
    await this.job.repeat("factorisation", Math.ceil(order / BLOCK_ROWS), (block) =>
      this.space.kernels.factoriseRows(at.factor, block * BLOCK_ROWS, Math.min(order, (block + 1) * BLOCK_ROWS)),
    );
  }

  /** The current matrix times a vector. */
  multiply(vector: Float64Array): Float64Array {
    this.view(this.at.x, this.order).set(vector);
    this.space.kernels.multiply(this.at.matrix, this.order, this.at.x, this.at.y);
    return this.view(this.at.y, this.order).slice();
  }

  /** The inverse of the matrix that was last factorised, times a vector. */
  substitute(vector: Float64Array): Float64Array {
    this.view(this.at.x, this.order).set(vector);
    this.space.kernels.substitute(this.at.factor, this.order, this.at.x);
    return this.view(this.at.x, this.order).slice();
  }
}
