/** All that a page holds, and so all that a link or the browser's storage keeps. Each is a control of that name. */
export const BLANK = {
  task: "check",
  model: "",
  format: "ks",
  process: "",
  /** The right-hand model of a comparison. */
  other: "",
  otherFormat: "ks",
  otherProcess: "",
  relation: "strong",
  /** What `sat` is asked: each, valid, together or equivalent. */
  question: "each",
  formulas: "",
  logic: "",
  solver: "auto",
  engine: "auto",
  deadlocks: "",
  /** These three are lists, separated by semicolons. */
  fair: "",
  tau: "",
  keep: "",
  /** The index of the result that is shown, and the title of its open view. */
  result: "0",
  view: "",
};

export type Inputs = Readonly<typeof BLANK>;
export type Field = keyof Inputs;
export const FIELDS = Object.keys(BLANK) as Field[];

export const EDITORS = ["model", "other", "formulas"] as const;
export type EditorName = (typeof EDITORS)[number];

export const SYSTEM_FORMATS = ["bes", "pg"];

export type Task = "check" | "solve" | "compare" | "sat" | "repair";

/** A system of equations takes no formula, so to check it is to solve it. */
export function taskOf({ task, format }: Inputs): Task {
  return task === "check" && SYSTEM_FORMATS.includes(format) ? "solve" : (task as Task);
}

/** Takes only known fields that are strings, since the value may come from anyone's link. */
export function inputsFrom(value: unknown): Inputs {
  if (typeof value !== "object" || value === null) throw new TypeError("expected the fields of a playground");
  const given = value as Record<string, unknown>;
  const entries = FIELDS.map((field) => [field, typeof given[field] === "string" ? given[field] : BLANK[field]]);
  return Object.fromEntries(entries) as Inputs;
}

/** The fields that differ from a blank page. */
export function changedFields(inputs: Inputs): Partial<Inputs> {
  return Object.fromEntries(
    FIELDS.filter((field) => inputs[field] !== BLANK[field]).map((field) => [field, inputs[field]]),
  );
}
