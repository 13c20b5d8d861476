// Weighted CCS models of any size:  node examples/scalable.mjs leader-election|alternating-bit SIZE
import { fileURLToPath } from "node:url";

const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);

/** Chang and Roberts's election. Ranks fall along the ring, which is the order that costs the most messages. */
export function* leaderElection(size) {
  const ranks = upTo(size);
  yield `# Leader election on a ring of ${size} stations (Chang and Roberts). Each message weighs 1.`;
  yield "# A station offers its own rank, passes on higher ones and drops lower ones.";
  yield "# Channel toN_R carries rank R to station N.";
  const channels = ranks.flatMap((station) => ranks.map((rank) => `to${station}_${rank}`));
  yield `Ring := (${ranks.map((station) => `Offer${station} | Station${station}`).join(" | ")})`;
  yield `  \\ {${channels.join(", ")}};`;
  for (const station of ranks) {
    const send = (rank) => `<to${station === 1 ? size : station - 1}_${rank}!,1>.0`;
    const self = `Station${station}`;
    const reaction = (rank) => (rank < station ? self : `(${rank > station ? send(rank) : "leader:0"} | ${self})`);
    yield "";
    yield `Offer${station} := ${send(station)};`;
    yield `${self} := ${ranks.map((rank) => `<to${station}_${rank}>.${reaction(rank)}`).join("\n  + ")};`;
  }
}

export function* alternatingBit(size) {
  const cells = upTo(size);
  const bits = [0, 1];
  yield `# The alternating-bit protocol over a lossy line of ${size} cells. Each hop weighs 1.`;
  yield "# Channel hopN_B carries bit B into cell N. Three messages are to be delivered.";
  const channels = [
    ...upTo(size + 1).flatMap((cell) => bits.map((bit) => `hop${cell}_${bit}`)),
    "ack0",
    "ack1",
    "take",
  ];
  yield `Protocol := (Send0 | ${cells.map((cell) => `Cell${cell}`).join(" | ")} | Expect0 | User | User | User)`;
  yield `  \\ {${channels.join(", ")}};`;
  yield "";
  yield "User := <take>.delivered:0;";
  for (const bit of bits) {
    const [other, last] = [1 - bit, `hop${size + 1}`];
    yield `Send${bit} := sending${bit}:(<hop1_${bit}!,1>.Send${bit} + <ack${bit}>.Send${other} + <ack${other}>.Send${bit});`;
    yield `Expect${bit} := <${last}_${bit}>.handing${bit}:<take!>.Answer${bit} + <${last}_${other}>.Answer${other};`;
    yield `Answer${bit} := <ack${bit}!,1>.Expect${other} + <lose>.Expect${other};`;
  }
  for (const cell of cells) {
    const carry = (bit) => `<hop${cell}_${bit}>.(<hop${cell + 1}_${bit}!,1>.Cell${cell} + <lose>.Cell${cell})`;
    yield `Cell${cell} := ${bits.map(carry).join(" + ")};`;
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const family = new Map([
    ["leader-election", leaderElection],
    ["alternating-bit", alternatingBit],
  ]).get(process.argv[2]);
  if (family && /^[1-9]\d*$/.test(process.argv[3])) console.log([...family(Number(process.argv[3]))].join("\n"));
  else {
    console.error("usage: node examples/scalable.mjs leader-election|alternating-bit SIZE");
    process.exitCode = 2;
  }
}
