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
  @inline static mul(a: v128, b: v128): v128 {
    const crossed = f64x2.mul(v128.shuffle<f64>(a, a, 1, 1), C.swap(b));
    return C.addLanes(v128.xor(crossed, f64x2(-0.0, 0)), v128.shuffle<f64>(a, a, 0, 0), b);
  }
  @inline static norm(a: v128): f64 {
    return C.total(f64x2.mul(a, a));
  }
  @inline static abs(a: v128): f64 {
    return Math.sqrt(C.norm(a));
  }
  /** The sum of the two lanes. */
  @inline static total(a: v128): f64 {
    return C.re(a) + C.im(a);
  }
  @inline static div(a: v128, b: v128): v128 {
    return C.scale(C.mul(a, C.of(C.re(b), -C.im(b))), 1 / C.norm(b));
  }
  /** The root whose real part is not negative. A small real or imaginary part keeps its relative accuracy. */
  static sqrt(a: v128): v128 {
    const large = Math.sqrt((C.abs(a) + Math.abs(C.re(a))) / 2);
    if (large == 0) return a;
    const small = C.im(a) / (2 * large);
    return C.re(a) >= 0 ? C.of(large, small) : C.of(Math.abs(small), C.im(a) < 0 ? -large : large);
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

export function floatAt(array: usize, index: i32): f64 {
  return load<f64>(array + ((<usize>index) << 3));
}

export function putFloat(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((<usize>index) << 3), value);
}
