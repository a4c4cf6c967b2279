/** How far each building lies inside the edge of its area. */

/** The edge is the buildings' bounding box, or their convex outline. */
export const EDGES = ["box", "convex"] as const;
export type Edge = (typeof EDGES)[number];

/** A convex outline is drawn with sides in this many directions, so it lies within 0.5 % of its width of the true one. */
const CONVEX_DIRECTIONS = 180;

/** Along each direction the buildings fill a strip. The area is what all the strips share. */
export function edgeDistancesM(xM: Float64Array, yM: Float64Array, edge: Edge): Float64Array {
  const directions = edge === "box" ? 2 : CONVEX_DIRECTIONS;
  const insideM = new Float64Array(xM.length).fill(Infinity);
  for (let step = 0; step < directions; step++) {
    const angle = (Math.PI * step) / directions;
    const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
    let [lowM, highM] = [Infinity, -Infinity];
    for (let i = 0; i < xM.length; i++) {
      const alongM = cosine * xM[i] + sine * yM[i];
      if (alongM < lowM) lowM = alongM;
      if (alongM > highM) highM = alongM;
    }
    for (let i = 0; i < xM.length; i++) {
      const alongM = cosine * xM[i] + sine * yM[i];
      insideM[i] = Math.min(insideM[i], alongM - lowM, highM - alongM);
    }
  }
  return insideM;
}
