import { seededRandom } from "../../bes/base/random.js";

/** Each is on unless it is turned off, but for `failures`. A model has each with some probability. */
export interface Features {
  words?: boolean;
  processes?: boolean;
  inputs?: boolean;
  /** INIT, INVAR and TRANS, and with them deadlocks and models without initial states. */
  constraints?: boolean;
  fairness?: boolean;
  /** Cases without a last branch, divisions and assignments without a guard. */
  failures?: boolean;
}

export interface RandomSmv {
  /** Without specifications. It has at most a few hundred states. */
  text: string;
  /** Bracketed conditions on a state, which cannot fail. */
  atoms: string[];
  /** Bracketed conditions that read inputs or `running`; none if the model has neither. */
  stepAtoms: string[];
}

type Sort = "boolean" | "integer" | "symbol" | "unsigned" | "signed";
interface Variable {
  name: string;
  sort: Sort;
  type: string;
  values: string[];
}

const listed = (sort: Sort, ...values: (string | number)[]) => ({
  sort,
  type: `{${values.join(", ")}}`,
  values: values.map(String),
});
const BOOLEAN = { sort: "boolean" as Sort, type: "boolean", values: ["FALSE", "TRUE"] };
const TYPES = [
  BOOLEAN,
  BOOLEAN,
  { ...listed("integer", 0, 1, 2), type: "0..2" },
  { ...listed("integer", -2, -1, 0, 1), type: "-2..1" },
  listed("integer", -3, 1, 4),
  listed("symbol", "red", "green", "blue"),
  listed("symbol", "red", "blue"),
];
const WORDS = [
  { ...listed("unsigned", "0ud2_0", "0ud2_1", "0ud2_2", "0ud2_3"), type: "unsigned word[2]" },
  { ...listed("signed", "0sb2_00", "0sb2_01", "0sb2_10", "0sb2_11"), type: "signed word[2]" },
];

/** The same seed and features give the same model. */
export function randomSmv(seed: number, features: Features = {}): RandomSmv {
  const below = seededRandom(seed);
  const pick = <Item>(items: readonly Item[]) => items[below(items.length)];
  const has = (feature: keyof Features, oneIn: number) =>
    (features[feature] ?? feature !== "failures") && below(oneIn) === 0;
  const withWords = has("words", 2);
  const types = withWords ? [...TYPES, ...WORDS, ...WORDS] : TYPES;
  let isSafe = false;
  const risks = () => !isSafe && has("failures", 6);

  const expression = (sort: Sort, readable: Variable[], depth: number): string => {
    const part = (inner: Sort = sort) => expression(inner, readable, depth - 1);
    if (depth <= 0 || below(6) === 0) {
      const fitting = readable.filter((variable) => variable.sort === sort);
      if (sort === "boolean" && readable.length > 0 && below(2)) {
        const { name, values } = pick(readable);
        return `(${name} = ${pick(values)})`;
      }
      if (fitting.length > 0 && below(4)) return pick(fitting).name;
      return pick(pick(types.filter((type) => type.sort === sort)).values);
    }
    if (sort === "symbol" || below(6) === 0)
      return `case ${part("boolean")} : ${part()}; ${risks() ? part("boolean") : "TRUE"} : ${part()}; esac`;
    const divided = (divisor: string, zero: string) => {
      const result = `(${part()} ${pick(["/", "mod"])} ${divisor})`;
      return risks() ? result : `(${divisor} = ${zero} ? ${zero} : ${result})`;
    };
    const compared = (inner: Sort) => `(${part(inner)} ${pick(["=", "!=", "<", "<=", ">", ">="])} ${part(inner)})`;
    const word = () => pick<Sort>(["unsigned", "signed"]);
    const wordForms = [
      () => `(${part()} ${pick(["+", "+", "-", "*", "&", "|", "xor"])} ${part()})`,
      () => `(${pick(["!", "- "])}${part()})`,
      () => `(${part()} ${pick(["<<", ">>"])} ${part("unsigned")}${risks() ? "" : "[0:0]"})`,
      () => divided(part(), sort === "signed" ? "0sd2_0" : "0ud2_0"),
    ];
    const forms = {
      unsigned: [...wordForms, () => `(word1(${part("boolean")}) :: ${part(word())})[2:1]`],
      signed: [...wordForms, () => `signed(${part("unsigned")})`],
      boolean: [
        () => `(${part()} ${pick(["&", "|", "|", "->", "xor", "<->"])} ${part()})`,
        () => `(${part()} ${pick(["&", "|"])} !${part()})`,
        () => compared(withWords && below(2) ? word() : "integer"),
        () => `(${part("symbol")} ${pick(["=", "!="])} ${part("symbol")})`,
        () => `(${part("integer")} in 0..1 union ${part("integer")})`,
      ],
      integer: [
        () => `(${part()} ${pick(["+", "-", "*"])} ${part()})`,
        () => divided(part(), "0"),
        () => (withWords && below(2) ? `toint(${part(word())})` : `count(${part("boolean")}, ${part("boolean")})`),
      ],
    };
    return pick(forms[sort])();
  };

  const rightSide = ({ sort, values }: Variable, readable: Variable[]): string => {
    const computed = expression(sort, readable, 2);
    const choice = !sort.endsWith("signed") && below(2) ? `{${pick(values)}, ${pick(values)}}` : pick(values);
    if (sort === "integer" || sort === "symbol")
      return risks() ? computed : `${computed} in {${values.join(", ")}} ? ${computed} : ${choice}`;
    return below(3) ? computed : `${expression("boolean", readable, 1)} ? ${computed} : ${choice}`;
  };

  const declare = (name: string): Variable => ({ name, ...pick(types) });
  const variables = ["x", "y", "z", "u"].slice(0, 2 + below(3)).map(declare);
  const inputs = ["i", "j"].filter(() => has("inputs", 3)).map(declare);
  const processes = has("processes", 3) ? ["main", "p", "q"] : ["main"];
  const sections = new Map(processes.map((name) => [name, ""]));
  const write = (text: string, process = "main") => sections.set(process, `${sections.get(process)}${text}\n`);
  const primed = (list: Variable[]) => list.map((variable) => ({ ...variable, name: `next(${variable.name})` }));
  const some = (list: Variable[]) => list.filter(() => below(2));

  for (const { name, type } of inputs) write(`IVAR ${name} : ${type};`);
  variables.forEach((variable, index) => {
    const { name, type, sort } = variable;
    const earlier = variables.slice(0, index);
    const style = pick(["free", "next", "next", "next", "next", "equation", "always", "frozen"]);
    const readable = [variable, ...some([...variables, ...inputs])];
    write(`${style === "frozen" ? "FROZENVAR" : "VAR"} ${name} : ${type};`);
    if (style === "always") write(`ASSIGN ${name} := ${rightSide(variable, some(earlier))};`);
    else if (below(4)) write(`ASSIGN init(${name}) := ${rightSide(variable, some(some(earlier)))};`);
    if (style === "equation" && has("constraints", 1)) write(`TRANS next(${name}) = ${expression(sort, readable, 2)}`);
    for (const owner of style === "next" ? new Set([pick(processes), pick(processes)]) : [])
      write(`ASSIGN next(${name}) := ${rightSide(variable, [...readable, ...some(some(primed(earlier)))])};`, owner);
  });
  while (has("constraints", 3)) {
    const keyword = pick(["TRANS", "TRANS", "TRANS", "INIT", "INVAR"]);
    const readable = some(keyword === "TRANS" ? [...variables, ...inputs, ...primed(variables)] : variables);
    write(`${keyword} ${expression("boolean", readable, 2)} | ${expression("boolean", readable, 1)}`);
  }

  isSafe = true;
  const condition = (readable: Variable[]) => {
    const { name, values } = pick(readable);
    return `(${name} = ${pick(values)}${below(2) ? "" : ` xor ${expression("boolean", some(readable), 1)}`})`;
  };
  const stepAtoms = [
    ...inputs.map((input) => condition([input])),
    ...processes.slice(1).map((name) => `(${name}.running)`),
  ];
  const fair = () => (stepAtoms.length > 0 && below(2) ? pick(stepAtoms) : condition(variables));
  while (has("fairness", 4)) write(below(3) ? `JUSTICE ${fair()}` : `COMPASSION (${fair()}, ${fair()})`);

  const shared = [...variables, ...inputs].map(({ name }) => name).join(", ");
  const modules = processes.slice(1).map((name) => {
    write(`VAR ${name} : process ${name}_body(${shared});`);
    return `MODULE ${name}_body(${shared})\n${sections.get(name)}`;
  });
  const text = `MODULE main\nCONSTANTS red, green, blue;\n${sections.get("main")}${modules.join("")}`;
  return { text, atoms: [1, 2, 3].map(() => condition(variables)), stepAtoms };
}
