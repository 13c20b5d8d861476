import { all, element, one } from "../../report/page/dom.js";
import type { Catalogue } from "../catalogue.js";
import type { EditorName, Inputs } from "../inputs.js";
import { DOWNLOADS } from "../protocol.js";
import { WorkerClient } from "./client.js";
import type { Form } from "./form.js";
import type { Results } from "./results.js";

const worker = new WorkerClient();

/** Where a file's text goes: its extension may name another editor than the one whose button opened it. */
function fieldsFor(name: string, text: string, asked: EditorName, { formats, logics }: Catalogue): Partial<Inputs> {
  const extension = /\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$/, ""))?.[1] ?? "";
  if (Object.hasOwn(logics, extension)) return { formulas: text, logic: logics[extension] };
  if (extension === "xml" && !text.includes("<pnml")) return { formulas: text, logic: "" };
  const format = extension === "xml" ? "pnml" : extension;
  if (!formats.includes(format)) return { [asked]: text };
  return asked === "other"
    ? { other: text, otherFormat: format, otherProcess: "" }
    : { model: text, format, process: "" };
}

export function offerOpening(catalogue: Catalogue, results: Results, load: (fields: Partial<Inputs>) => void): void {
  const picker = one<HTMLInputElement>(document, "input[type=file]");
  let asked: EditorName = "model";
  for (const opener of all(document, "[data-opens]")) {
    opener.onclick = () => {
      asked = opener.dataset.opens as EditorName;
      picker.click();
    };
  }
  picker.onchange = async () => {
    const fields: Partial<Inputs> = {};
    const files = [...(picker.files ?? [])];
    for (const file of files) {
      const bytes = new Uint8Array(await file.arrayBuffer());
      const reply = await results.watch(worker, "reading", worker.call("decode", [bytes, file.name]));
      picker.value = "";
      if (!reply || "error" in reply) return reply && results.say(reply.error);
      Object.assign(fields, fieldsFor(file.name, reply.value, asked, catalogue));
    }
    load(fields);
  };
}

function save(text: string, name: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(element("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function offerDownloads({ logics }: Catalogue, form: Form, results: Results): void {
  const menu = one<HTMLSelectElement>(document, "#download");
  for (const [what, [title, , tasks]] of Object.entries(DOWNLOADS)) {
    const option = new Option(title, what);
    option.dataset.tasks = tasks;
    menu.append(option);
  }
  menu.onchange = async () => {
    const { inputs } = form;
    const what = menu.value;
    menu.value = "";
    const extension = Object.keys(logics).find((each) => logics[each] === inputs.logic) ?? "txt";
    if (what === "model") return save(inputs.model, `model.${inputs.format}`);
    if (what === "other") return save(inputs.other, `right.${inputs.otherFormat}`);
    if (what === "formulas") return save(inputs.formulas, `formulas.${extension}`);
    const call = worker.call("download", [inputs, what], (event) => "message" in event && results.say(event.message));
    const reply = await results.watch(worker, "writing", call);
    if (reply && "error" in reply) results.say(reply.error);
    else if (reply) save(reply.value, DOWNLOADS[what][1]);
  };
}
