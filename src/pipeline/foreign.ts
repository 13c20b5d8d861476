const FROM_MCRL2 = "mcrl22lps FILE model.lps && lps2lts model.lps model.aut";

/** Other tools' formats, by extension: what each is, and how to get a file that mubes reads. */
const FOREIGN_FORMATS: ReadonlyMap<string, readonly [what: string, advice: string]> = new Map([
  ["fsm", ["a state space in mCRL2's FSM format", "convert it with: ltsconvert FILE model.aut"]],
  ["lts", ["a state space in mCRL2's binary format", "convert it with: ltsconvert FILE model.aut"]],
  ["mcrl2", ["an mCRL2 specification", `make its state space with: ${FROM_MCRL2}; --data then reads its sorts`]],
  ["lps", ["a linear process of mCRL2", "make its state space with: lps2lts FILE model.aut"]],
  [
    "pbes",
    [
      "a parameterised equation system of mCRL2",
      "convert it with: pbesinst FILE flat.pbes && pbespp flat.pbes system.bes",
    ],
  ],
  ["bcg", ["a state space in CADP's binary format", "convert it with: bcg_io FILE model.aut"]],
  ["bz2", ["packed with bzip2", "unpack it with: bzip2 -dk FILE"]],
  ["xz", ["packed with xz", "unpack it with: xz -dk FILE"]],
  ["zst", ["packed with zstd", "unpack it with: zstd -d FILE"]],
  ["zip", ["a zip archive", "unpack it with: unzip FILE"]],
]);

/** The message for a file of a known format that mubes does not read. */
export function foreignFormatMessage(name: string, extension: string): string | undefined {
  const [what, advice] = FOREIGN_FORMATS.get(extension) ?? [];
  return advice && `${name} is ${what}, which mubes does not read; ${advice.replace("FILE", () => name)}`;
}
