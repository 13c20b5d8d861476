import { all, one } from "../../report/page/dom.js";
import type { Catalogue } from "../catalogue.js";
import { BLANK, EDITORS, FIELDS, SYSTEM_FORMATS, taskOf, type EditorName, type Field, type Inputs } from "../inputs.js";
import { Editor } from "./editor.js";

type Control = HTMLInputElement | HTMLSelectElement;

const SOLVER_TITLES: Readonly<Record<string, string>> = {
  auto: "native",
  asp: "clingo",
  "asp-direct": "clingo, guess and check",
};

/** The editors and the controls beside them. */
export class Form {
  readonly editors: Readonly<Record<EditorName, Editor>>;
  private readonly fields: Readonly<Record<Field, { value: string }>>;

  /** `onEdit` is told whether the user is typing, and so likely to go on. */
  constructor({ formats, engines, solvers }: Catalogue, onEdit: (isTyping: boolean) => void) {
    const control = (name: string): Control => one<Control>(document, `[name=${name}]`);
    const fill = (name: Field, values: readonly string[], titleOf = (value: string): string => value): void =>
      control(name).append(...values.map((value) => new Option(titleOf(value), value)));
    fill("format", formats, (format) => `.${format}`);
    fill(
      "otherFormat",
      formats.filter((format) => !SYSTEM_FORMATS.includes(format)),
      (format) => `.${format}`,
    );
    fill("engine", ["auto", ...engines]);
    const sorted = new Set([...Object.keys(SOLVER_TITLES).filter((name) => solvers.includes(name)), ...solvers]);
    fill("solver", [...sorted], (name) => SOLVER_TITLES[name] ?? name);

    const editors = EDITORS.map((name) => [name, new Editor(one(document, `#${name}`), () => onEdit(true))]);
    this.editors = Object.fromEntries(editors) as Form["editors"];
    const fields = FIELDS.map((name) => [name, this.editors[name as EditorName] ?? control(name)]);
    this.fields = Object.fromEntries(fields) as Form["fields"];
    for (const each of all<Control>(document, ".inputs [name]")) {
      each.oninput = () => {
        this.arrange();
        onEdit(each.type === "text");
      };
    }
  }

  get inputs(): Inputs {
    return Object.fromEntries(FIELDS.map((field) => [field, this.fields[field].value])) as Inputs;
  }

  /** A value that a menu does not offer gives way to the default. */
  set(changes: Partial<Inputs>): void {
    for (const [name, value] of Object.entries(changes) as [Field, string][]) {
      const field = this.fields[name];
      field.value = value;
      if (field instanceof HTMLSelectElement && field.selectedIndex < 0) field.value = BLANK[name];
    }
    this.arrange();
  }

  /** Shows what the task uses. An option that is set is never left out of sight. */
  private arrange(): void {
    const { inputs, editors } = this;
    const task = taskOf(inputs);
    for (const each of all(document, "[data-tasks]")) {
      each.hidden = !each.dataset.tasks?.split(" ").includes(task);
      if (each instanceof HTMLOptionElement) each.disabled = each.hidden;
    }
    const isSet = all<Control>(document, "details label:not([hidden]) [name]").some(
      ({ name, value }) => value !== BLANK[name as Field],
    );
    if (isSet) one<HTMLDetailsElement>(document, "details").open = true;
    editors.model.setLanguage(inputs.format);
    editors.other.setLanguage(inputs.otherFormat);
    editors.formulas.setLanguage("formulas");
  }
}
