/**
 * What every field model shares. Conventions: SI units, time factor exp(+jωt), peak phasors, z up, ground in z < 0.
 */
import { InputError, requireFinite, requireRange } from "../base/checks";
import { EPSILON0 } from "../base/constants";
import type { Complex } from "../base/numerics/complex";

export type Vector = [number, number, number];
export type ComplexVector = [Complex, Complex, Complex];

/** The fields at one point. */
export interface FieldSample {
  pointM: Vector;
  eVPerM: ComplexVector;
  hAPerM: ComplexVector;
}

export interface LossyGround {
  kind: "lossy";
  relativePermittivity: number;
  conductivitySPerM: number;
}

export type Ground = { kind: "free-space" } | { kind: "perfect" } | LossyGround;

/** The Euclidean norm of a complex vector: the paper's "total" field strength. */
export function fieldStrength(field: ComplexVector): number {
  return Math.hypot(...field.flat());
}

/** ε = εr − jσ/(ωε0). */
export function complexPermittivity(ground: LossyGround, frequencyHz: number): Complex {
  return [ground.relativePermittivity, -ground.conductivitySPerM / (2 * Math.PI * frequencyHz * EPSILON0)];
}

export function requireFrequency(name: string, frequencyHz: number): void {
  requireRange(name, frequencyHz, 9e3, 30e6, "Hz");
}

export function requireVector(name: string, vector: Vector): void {
  if (!Array.isArray(vector) || vector.length !== 3) throw new InputError(`${name} must be three numbers, [x, y, z]`);
  for (let axis = 0; axis < 3; axis++) requireFinite(`${name}[${axis}]`, vector[axis]);
}

export function requireGround(name: string, ground: Ground): void {
  if (ground?.kind === "lossy") {
    requireRange(`${name}.relativePermittivity`, ground.relativePermittivity, 1, 100);
    requireRange(`${name}.conductivitySPerM`, ground.conductivitySPerM, 0, 1e8, "S/m");
  } else if (ground?.kind !== "free-space" && ground?.kind !== "perfect") {
    throw new InputError(`${name}.kind must be "free-space", "perfect" or "lossy"`);
  }
}

/** A point where a source or an observer may be: anywhere in free space, otherwise z ≥ 0. */
export function requireAboveGround(name: string, pointM: Vector, ground: Ground): void {
  requireVector(name, pointM);
  if (ground.kind !== "free-space" && pointM[2] < 0) {
    throw new InputError(`${name} must be on or above the ground (z ≥ 0 m); got z = ${pointM[2]} m`);
  }
}
