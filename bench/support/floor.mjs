// The yardstick: read a file whole and parse every run of digits in it.
import { readFileSync } from "node:fs";

function checksum(bytes) {
  let total = 0;
  let number = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte < 0x30 || byte > 0x39) {
      total = (total + number) | 0;
      number = 0;
    } else number = (10 * number + byte - 0x30) | 0;
  }
  return total;
}

console.log(checksum(readFileSync(process.argv[2])));
