import type { Source } from "../../../bes/base/source.js";
import type { ModelFile } from "../../../translate/languages/format.js";
import { openInput } from "../../input/open.js";
import type { Run } from "../../pipeline/run.js";
import { CircuitModel } from "./circuit/model.js";
import { bitsNamed } from "./circuit/order.js";
import { NetDiagrams } from "./net/model.js";
import type { DiagramModel } from "./space.js";

/** The file must have a symbolic description. */
export async function diagramModelOf(file: ModelFile, run: Run): Promise<DiagramModel> {
  const { symbolic } = file;
  if (!symbolic) throw new Error("the model has no symbolic description");
  const { variableOrder } = run.options;
  const source = variableOrder === undefined ? undefined : await openInput(variableOrder, run.budget).source();
  const names = source ? namesIn(source) : [];
  const ignore = ({ name, offset }: OrderedName): [] => {
    run.warn(
      `the model has no ${symbolic.kind === "net" ? "place" : "variable or bit"} ${name}, so the order goes on without it`,
      source?.place(offset),
    );
    return [];
  };
  if (symbolic.kind === "net") {
    const numbers = new Map(symbolic.net.places.map((place, number) => [place, number]));
    const given = names.flatMap(
      (each) => numbers.get(symbolic.net.aliases.get(each.name) ?? each.name) ?? ignore(each),
    );
    return new NetDiagrams(symbolic, file.model, given);
  }
  const model = await symbolic.load();
  const variables = new Map(model.variables.map((variable) => [variable.name, variable]));
  return new CircuitModel(
    model,
    file.signature ?? file.model,
    names.flatMap((each) => bitsNamed(each.name, variables) ?? ignore(each)),
  );
}

interface OrderedName {
  readonly name: string;
  readonly offset: number;
}

/** NuSMV's `.ord` form: names from the top down, and comments after `--`. */
function namesIn({ text }: Source): OrderedName[] {
  const words = Array.from(text.matchAll(/--.*|(?:"[^"\n]*"|(?!--)\S)+/g), (match) => ({
    name: match[0],
    offset: match.index,
  }));
  return words.filter(({ name }) => !name.startsWith("--"));
}
