/**
 * For open addressing in which a slot is two integers: an entry, or 0 if it is free, and its hash. A search starts at
 * index 2 × hash, modulo the length, and goes upwards. Gives the same entries in twice as many slots.
 */
export function doubledSlots(old: Int32Array): Int32Array {
  const slots = new Int32Array(2 * old.length);
  const mask = slots.length - 2;
  for (let from = 0; from < old.length; from += 2) {
    if (old[from] === 0) continue;
    let at = (old[from + 1] << 1) & mask;
    while (slots[at] !== 0) at = (at + 2) & mask;
    slots[at] = old[from];
    slots[at + 1] = old[from + 1];
  }
  return slots;
}
