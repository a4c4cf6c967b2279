/** The inner loop of ferrite/matrix.ts. */
import { C } from "./complex";

function storeSum(at: usize, lanes: v128): void {
  store<f64>(at, C.re(lanes) + C.im(lanes));
}

/** The 16 products of four real rows at `a` with four at `b`, over an even `count` of columns. `stride` is in bytes. */
export function realTile(a: usize, b: usize, stride: usize, count: i32, sums: usize): void {
  const b1 = b + stride;
  const b2 = b1 + stride;
  const b3 = b2 + stride;
  for (let half = 0; half < 2; half++, a += 2 * stride, sums += 64) {
    const a1 = a + stride;
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let t0 = s0;
    let t1 = s0;
    let t2 = s0;
    let t3 = s0;
    for (let at: usize = 0, end = (<usize>count) << 3; at < end; at += 16) {
      const s = v128.load(a + at);
      const t = v128.load(a1 + at);
      let value = v128.load(b + at);
      s0 = C.addLanes(s0, s, value);
      t0 = C.addLanes(t0, t, value);
      value = v128.load(b1 + at);
      s1 = C.addLanes(s1, s, value);
      t1 = C.addLanes(t1, t, value);
      value = v128.load(b2 + at);
      s2 = C.addLanes(s2, s, value);
      t2 = C.addLanes(t2, t, value);
      value = v128.load(b3 + at);
      s3 = C.addLanes(s3, s, value);
      t3 = C.addLanes(t3, t, value);
    }
    storeSum(sums, s0);
    storeSum(sums + 8, s1);
    storeSum(sums + 16, s2);
    storeSum(sums + 24, s3);
    storeSum(sums + 32, t0);
    storeSum(sums + 40, t1);
    storeSum(sums + 48, t2);
    storeSum(sums + 56, t3);
  }
}
