/**
 * Solves one mesh at rising frequencies. The matrix is filled in full at each, but a factorisation from a lower
 * frequency serves as the preconditioner of an iteration until a new one would be cheaper. Every answer is checked
 * against its own matrix, so a resonance between two factorisations costs steps and cannot be missed.
 */
import { ConvergenceError } from "../../base/checks";
import { formatFrequency } from "../../base/units";
import type { Job } from "./job";
import type { Medium } from "./medium";
import { minimiseResidual } from "./minimal-residual";
import type { System } from "./system";
import { addMultiple, norm, rescaled } from "./vectors";

/** The relative error in the currents at which iteration stops: about 1e-6 dB. */
const TOLERANCE = 1e-7;
/** Rounding may keep even a fresh factorisation from reaching that. Past this error there is no result. */
const ROUNDING_LIMIT = 1e-4;
/** Earlier solutions that predict the next one. */
const PREDICTOR_POINTS = 5;
/** About what a solve takes just after a factorisation. Only steps beyond these speak for a new one. */
const USUAL_STEPS = 4;
const MAX_STEPS = 60;

export interface Answer {
  x: Float64Array;
  /** rhs − A·x. */
  residual: Float64Array;
  error: number;
}

export class Sweep {
  private factorisedK = 0;
  private extraSteps = 0;
  /** Tree currents grow as k², so they are kept divided by it. */
  private readonly earlier: { k: number; solutions: Float64Array[] }[] = [];
  private readonly trees: number;
  /** A factorisation's cost in steps, from operation counts, so that results do not depend on the clock. */
  private readonly factorisationSteps: number;
  private readonly meanSideM: number;

  constructor(
    private readonly system: System,
    private readonly excitations: Float64Array[],
    private readonly method: "fast" | "direct",
    private readonly job: Job,
  ) {
    const { elements, trees } = system.basis;
    this.trees = trees;
    this.factorisationSteps = Math.max(system.order / 25, 2 * USUAL_STEPS);
    this.meanSideM = elements.reduce((sum, element) => sum + element.lengths[0], 0) / elements.length;
  }

  /** One answer for each excitation. */
  async solveAt(medium: Medium): Promise<{ answers: Answer[]; factorised: boolean }> {
    const { k } = medium;
    await this.system.fill(medium);
    const reuse =
      this.method === "fast" &&
      this.factorisedK > 0 &&
      this.extraSteps + USUAL_STEPS * this.excitations.length < this.factorisationSteps;
    let answers = reuse ? await this.solveAll(k, false) : undefined;
    const factorised = !answers;
    if (!answers) {
      await this.system.factorise();
      this.factorisedK = k;
      answers = await this.solveAll(k, true);
      this.extraSteps = 0;
    }
    if (!answers) {
      const frequency = formatFrequency(medium.omega / (2 * Math.PI));
      throw new ConvergenceError(`the matrix is singular at ${frequency}; look for parts that nearly coincide`);
    }
    if (k !== this.earlier[0]?.k) {
      this.earlier.unshift({ k, solutions: answers.map(({ x }) => rescaled(x, this.trees, 1 / k ** 2, 1)) });
      this.earlier.splice(PREDICTOR_POINTS);
    }
    return { answers, factorised };
  }

  /** Nothing, if any of the solves falls short. */
  private async solveAll(k: number, fresh: boolean): Promise<Answer[] | undefined> {
    const answers: Answer[] = [];
    let failed = false;
    await this.job.repeat("iteration", this.excitations.length, (port) => {
      if (failed) return;
      const rhs = this.excitations[port];
      answers.push(this.refine(k, rhs, fresh ? this.system.substitute(rhs) : this.predict(k, port)));
      failed = !(answers[port].error <= (fresh ? ROUNDING_LIMIT : TOLERANCE));
    });
    return failed ? undefined : answers;
  }

  /** Lagrange extrapolation in log k. */
  private predict(k: number, port: number): Float64Array {
    const guess = new Float64Array(2 * this.system.order);
    for (const known of this.earlier) {
      const others = this.earlier.filter((other) => other !== known);
      const weight = others.reduce((all, other) => (all * Math.log(k / other.k)) / Math.log(known.k / other.k), 1);
      addMultiple(guess, known.solutions[port], [weight, 0]);
    }
    return rescaled(guess, this.trees, k ** 2, 1);
  }

  /** Improves `x` in place. */
  private refine(k: number, rhs: Float64Array, x: Float64Array): Answer {
    const { system, trees } = this;
    const budget = Math.min(this.factorisationSteps, MAX_STEPS);
    let [steps, magnification, previous] = [0, 1, Infinity];
    for (;;) {
      // Loop currents make the magnetic field and tree currents the electric one, so each is held to the tolerance.
      const [ofTrees, ofLoops] = [norm(x.subarray(0, 2 * trees)), norm(x.subarray(2 * trees))];
      const [treeScale, loopScale] = [ofTrees + ofLoops * (k * this.meanSideM) ** 2, ofLoops + ofTrees];
      const precondition = (vector: Float64Array): Float64Array =>
        rescaled(system.substitute(vector), trees, (k / this.factorisedK) ** 2 / treeScale, 1 / loopScale);
      const unscale = (vector: Float64Array): Float64Array => rescaled(vector, trees, treeScale, loopScale);

      const residual = addMultiple(rhs.slice(), system.multiply(x), [-1, 0]);
      const estimate = precondition(residual);
      const error = norm(estimate) * magnification;
      if (error <= TOLERANCE || steps >= budget || !(norm(estimate) < previous / 2)) {
        this.extraSteps += Math.max(steps - USUAL_STEPS, 0);
        return { x, residual, error };
      }
      const apply = (vector: Float64Array): Float64Array => precondition(system.multiply(unscale(vector)));
      const correction = minimiseResidual(apply, estimate, TOLERANCE / (2 * magnification), budget - steps);
      addMultiple(x, unscale(correction.x), [1, 0]);
      steps += correction.steps;
      magnification = Math.max(magnification, correction.magnification);
      previous = norm(estimate);
    }
  }
}
