/**
 * Numbers of up to eight digits, read four bytes at a time. A loop over digits would mispredict its exit on most
 * numbers. Both functions may look up to nine bytes ahead.
 */

/** The length of the run of digits at `at`, or 8 if it is longer. */
export function digitCount(view: DataView, at: number): number {
  // Digits become 0 to 9. Adding 0x76 sets the top bit of any other byte; a carry only spoils later bytes.
  let word = view.getInt32(at, true) ^ 0x30303030;
  let others = ((word + 0x76767676) | word) & 0x80808080;
  if (others !== 0) return (31 - Math.clz32(others & -others)) >> 3;
  word = view.getInt32(at + 4, true) ^ 0x30303030;
  others = ((word + 0x76767676) | word) & 0x80808080;
  return others === 0 ? 8 : (63 - Math.clz32(others & -others)) >> 3;
}

/** The value of the `count` digits at `at`, for a count from 1 to 8. */
export function digitsValue(view: DataView, at: number, count: number): number {
  // The shift, taken modulo 32, drops the bytes after the leading digits. Then neighbours merge: to pairs, to fours.
  const leading = (view.getInt32(at, true) & 0x0f0f0f0f) << (-8 * count);
  const high = Math.imul((Math.imul(leading, 0xa01) >>> 8) & 0xff00ff, 0x640001) >>> 16;
  if (count <= 4) return high;
  const last = view.getInt32(at + count - 4, true) & 0x0f0f0f0f;
  return (Math.imul(high, 10000) + (Math.imul((Math.imul(last, 0xa01) >>> 8) & 0xff00ff, 0x640001) >>> 16)) | 0;
}
