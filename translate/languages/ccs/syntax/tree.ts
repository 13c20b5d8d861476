/** `at` is an offset in the source. */
export interface Name {
  readonly text: string;
  readonly at: number;
}

/** What stands before a process: an action, or a proposition that holds there. */
export type Prefix =
  | { readonly kind: "action"; readonly channel: Name; readonly isOutput: boolean; readonly weight: number }
  | { readonly kind: "proposition"; readonly name: string };

export interface Renamed {
  readonly kind: "channel" | "proposition";
  readonly from: Name;
  readonly to: Name;
}

export type Postfix =
  | { readonly kind: "restrict"; readonly channels: readonly Name[] }
  | { readonly kind: "restrictBySet"; readonly set: Name }
  | { readonly kind: "rename"; readonly pairs: readonly Renamed[] };

/** Chains are lists, so only brackets nest. */
export type Process =
  | { readonly kind: "nil" }
  | { readonly kind: "constant"; readonly name: Name }
  | { readonly kind: "choice" | "parallel"; readonly parts: readonly Process[] }
  | {
      readonly kind: "affixed";
      readonly prefixes: readonly Prefix[];
      readonly core: Process;
      readonly postfixes: readonly Postfix[];
    };

export type Declaration =
  | { readonly kind: "process"; readonly name: Name; readonly body: Process }
  | { readonly kind: "set"; readonly name: Name; readonly channels: readonly Name[] };

export type Dialect = "ccs" | "wccs";

export type GraphStatement =
  | { readonly kind: "state"; readonly id: Name; readonly name: Name; readonly propositions: readonly Name[] }
  | { readonly kind: "step"; readonly from: Name; readonly to: Name; readonly weight: number };

/** Arithmetic over the counts of propositions. Each operator of a chain takes all that follows as its right side. */
export type Count =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "minus"; readonly operand: Count }
  | { readonly kind: "chain"; readonly operands: readonly Count[]; readonly operators: readonly string[] };
