import type { Place } from "../../../bes/base/errors.js";
import { Source } from "../../../bes/base/source.js";
import type { Formula } from "../../formula/formula.js";
import type { Model, State } from "../../model/model.js";
import { ModelView } from "../../model/view.js";
import { parseWith } from "../../formula/parse.js";
import type { ModelFile, ReadContext } from "../format.js";
import { savedFormula, withWkToolFormulas } from "./formulas.js";
import { openGraph } from "./graph.js";
import { openProcesses } from "./open.js";
import { parse } from "./syntax/project.parser.js";

interface Json {
  readonly value: string | null | Json[] | Map<string, Json>;
  readonly at: number;
}

/** The text of a JSON string, whose places are those in the file round it. */
class EmbeddedSource extends Source {
  /** Pairs of an offset in the text and the same place in the file, after each escape. */
  private anchors?: [number, number][];

  constructor(
    private readonly file: Source,
    text: string,
    private readonly quoteAt: number,
  ) {
    super(file.name, text);
  }

  override place(offset: number): Place {
    const anchors = (this.anchors ??= this.findAnchors());
    let low = 0;
    for (let high = anchors.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (anchors[middle][0] <= offset) low = middle;
      else high = middle - 1;
    }
    return this.file.place(anchors[low][1] + offset - anchors[low][0]);
  }

  private findAnchors(): [number, number][] {
    const { text } = this.file;
    const anchors: [number, number][] = [[0, this.quoteAt + 1]];
    for (let offset = 1, at = this.quoteAt + 1; offset <= this.text.length; offset++) {
      if (text[at++] === "\\") anchors.push([offset, (at += text[at] === "u" ? 5 : 1)]);
    }
    return anchors;
  }
}

class StartedModel extends ModelView {
  constructor(
    model: Model,
    private readonly start: State,
  ) {
    super(model);
  }

  override get initial(): readonly State[] {
    return [this.start];
  }
}

function startedAt(formula: Formula, name: string, start: State): Formula & { initial: State[] } {
  return {
    ...formula,
    name: `${name}: ${formula.name}`,
    initial: [start],
    translate: async (model, context) => ({
      ...(await formula.translate(new StartedModel(model, start), context)),
      initial: [start],
    }),
  };
}

/** Reads a WKTool project: a model, and properties that each name the state they are asked in. */
export function openProject(file: Source, context: ReadContext): ModelFile {
  const optional = ({ value }: Json, key: string): Json | undefined =>
    value instanceof Map ? value.get(key) : undefined;
  const member = (object: Json, key: string): Json => {
    const found = optional(object, key);
    if (found === undefined) throw file.error(`expected an object with the key "${key}"`, object.at);
    return found;
  };
  const text = (object: Json, key: string): Source => {
    const { value, at } = member(object, key);
    if (typeof value !== "string") throw file.error(`expected a string as "${key}"`, at);
    return new EmbeddedSource(file, value, at);
  };

  const project = parseWith<Json>(parse, file, { budget: context.budget });
  const { value: properties, at } = optional(project, "properties") ?? { value: [], at: 0 };
  if (!Array.isArray(properties)) throw file.error('expected a list as "properties"', at);
  const description = member(project, "model");
  const language = text(description, "language");
  if (language.text !== "WCCS" && language.text !== "WKS") throw language.error('expected "WCCS" or "WKS"', 0);
  const definition = text(description, "definition");
  const firstStart = properties.length > 0 ? optional(properties[0], "state")?.value : undefined;
  const fallback = typeof firstStart === "string" ? firstStart : undefined;
  const { model, stateNamed } =
    language.text === "WKS"
      ? openGraph(definition, context, fallback)
      : openProcesses(definition, "wccs", context, fallback);

  return {
    ...withWkToolFormulas(model),
    formulas: () =>
      properties.flatMap((property) => {
        const formula = savedFormula(text(property, "formula"), model, context);
        if (formula === undefined) return [];
        if (context.process !== undefined) return formula;
        const state = text(property, "state");
        return startedAt(formula, state.text, stateNamed(state.text, state.place(0)));
      }),
  };
}
