// Runs when the playground is built, so that its menus follow the registries without loading the library into the page.
import { MODEL_FORMATS } from "../../translate/languages/registry.js";
import { ENGINES } from "../engines/registry.js";
import { FORMULA_EXTENSIONS } from "../pipeline/formulas.js";
import { solvers } from "../pipeline/solving.js";
import { EXAMPLES } from "./examples.js";
import { BLANK, SYSTEM_FORMATS, type Inputs } from "./inputs.js";

export interface Catalogue {
  readonly formats: readonly string[];
  readonly engines: readonly string[];
  readonly solvers: readonly string[];
  /** The logic of each extension of a formula file. */
  readonly logics: Readonly<Record<string, string>>;
  readonly examples: readonly { readonly group: string; readonly title: string; readonly inputs: Inputs }[];
}

/** `read` gives the text of a file under examples/. */
export function catalogueOf(read: (file: string) => string): Catalogue {
  const extension = (file: string): string => file.slice(file.lastIndexOf(".") + 1);
  const examples = Object.entries(EXAMPLES).flatMap(([group, members]) =>
    members.map(({ title, files: { model, other, formulas } = {}, ...fields }) => {
      const inputs: Inputs = {
        ...BLANK,
        ...(model && { model: read(model), format: extension(model) }),
        ...(other && { other: read(other), otherFormat: extension(other) }),
        ...(formulas && { formulas: read(formulas) }),
        ...fields,
      };
      return { group, title, inputs };
    }),
  );
  return {
    formats: [...MODEL_FORMATS.keys(), ...SYSTEM_FORMATS],
    engines: ENGINES.map(({ name }) => name),
    solvers: solvers().map(({ name }) => name),
    logics: Object.fromEntries(FORMULA_EXTENSIONS),
    examples,
  };
}
