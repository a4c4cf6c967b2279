/** A complex number is one SIMD register, [re, im], and 16 bytes of memory. */
export class C {
  @inline static of(re: f64, im: f64): v128 {
    return f64x2.replace_lane(f64x2.splat(re), 1, im);
  }
  @inline static re(a: v128): f64 {
    return f64x2.extract_lane(a, 0);
  }
  @inline static im(a: v128): f64 {
    return f64x2.extract_lane(a, 1);
  }
  @inline static add(a: v128, b: v128): v128 {
    return f64x2.add(a, b);
  }
  @inline static sub(a: v128, b: v128): v128 {
    return f64x2.sub(a, b);
  }
  @inline static scale(a: v128, factor: f64): v128 {
    return f64x2.mul(a, f64x2.splat(factor));
  }
  /** sum + a·factor. */
  @inline static addScaled(sum: v128, a: v128, factor: f64): v128 {
    return f64x2.add(sum, C.scale(a, factor));
  }
  /** sum + a·b lane by lane: half of a complex product. */
  @inline static addLanes(sum: v128, a: v128, b: v128): v128 {
    return f64x2.add(sum, f64x2.mul(a, b));
  }
  @inline static swap(a: v128): v128 {
    return v128.shuffle<f64>(a, a, 1, 0);
  }
  /** Finishes Σ a·b from the lane sums Σ a∘b and Σ a∘swap(b). */
  @inline static finish(straight: v128, crossed: v128): v128 {
    return C.of(C.re(straight) - C.im(straight), C.re(crossed) + C.im(crossed));
  }
  @inline static mul(a: v128, b: v128): v128 {
    return C.finish(f64x2.mul(a, b), f64x2.mul(a, C.swap(b)));
  }
  @inline static at(array: usize, index: i32): v128 {
    return v128.load(array + ((<usize>index) << 4));
  }
  @inline static put(array: usize, index: i32, value: v128): void {
    v128.store(array + ((<usize>index) << 4), value);
  }
  @inline static increase(array: usize, index: i32, value: v128): void {
    C.put(array, index, C.add(C.at(array, index), value));
  }
  /** Where a row starts in a lower triangle that is packed row after row. */
  @inline static row(triangle: usize, row: i32): usize {
    return triangle + ((<usize>(row * (row + 1))) << 3);
  }
}

export function integerAt(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}
