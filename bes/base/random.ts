/** Gives a whole number below its argument. */
export type Random = (bound: number) => number;

/** A Weyl sequence through MurmurHash3's finaliser: the same on every platform, and good from any seed. */
export function seededRandom(seed: number): Random {
  let counter = Math.imul(seed ^ Math.floor(seed / 2 ** 32), 0x2c1b3c6d);
  return (bound) => {
    counter = (counter + 0x9e3779b9) | 0;
    let bits = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return Math.floor((((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32) * bound);
  };
}
