import { element, one } from "../../report/page/dom.js";
import { followArrowKeys } from "../../report/page/views.js";
import type { Catalogue } from "../catalogue.js";
import type { Inputs } from "../inputs.js";
import type { WorkerClient } from "./client.js";
import { offerDownloads, offerOpening } from "./files.js";
import { Form } from "./form.js";
import { Results } from "./results.js";
import { linked, linkTo, store, stored } from "./storage.js";

/** Written in when the playground is built. */
declare const CATALOGUE: Catalogue;

/** A check starts once typing has paused this long. */
const PAUSE_MS = 300;

function offerExamples({ examples }: Catalogue, load: (inputs: Inputs) => void): void {
  const menu = one<HTMLSelectElement>(document, "#examples");
  for (const label of new Set(examples.map(({ group }) => group))) {
    const options = examples.flatMap(({ group, title }, index) =>
      group === label ? new Option(title, `${index}`) : [],
    );
    menu.append(Object.assign(element("optgroup", "", ...options), { label }));
  }
  menu.onchange = () => load(examples[Number(menu.value)].inputs);
}

export async function startApp(decider: WorkerClient): Promise<void> {
  const catalogue = CATALOGUE;
  const share = one(document, "#share");
  let timer = 0;

  /** The address stops being a link to the page once the page has changed. */
  const keep = (): void => {
    one(document, "#unsaved").hidden = store(form.inputs);
    if (location.hash !== "") history.replaceState(null, "", location.pathname + location.search);
    share.textContent = "Share";
  };
  const decide = (delay: number): void => {
    results.markStale();
    clearTimeout(timer);
    timer = window.setTimeout(() => void results.decide(), delay);
  };
  const onEdit = (isTyping: boolean): void => {
    one<HTMLSelectElement>(document, "#examples").value = "";
    keep();
    decide(isTyping ? PAUSE_MS : 0);
  };
  const form = new Form(catalogue, onEdit);
  const results = new Results(decider, form, () => location.hash === "" && keep());

  /** Looking at a link leaves the stored work as it is, until an edit. Even then, Undo leads back to it. */
  const followAddress = async (): Promise<void> => {
    const given = location.hash.length > 1 ? await linked(location.hash).catch(() => null) : undefined;
    one(document, "#broken-link").hidden = given !== null;
    const own = stored();
    one<HTMLSelectElement>(document, "#examples").value = given || own ? "" : "0";
    if (own || !given) form.set(own ?? catalogue.examples[0].inputs);
    if (given) form.set(given);
    await results.decide();
  };

  offerExamples(catalogue, (inputs) => (form.set(inputs), keep(), decide(0)));
  offerOpening(catalogue, results, (fields) => (form.set({ ...fields, result: "0" }), onEdit(false)));
  offerDownloads(catalogue, form, results);
  share.onclick = async () => {
    const link = await linkTo(form.inputs);
    history.replaceState(null, "", link);
    // A page has no clipboard unless it comes from localhost or over HTTPS.
    const isCopied = await navigator.clipboard?.writeText(link).then(
      () => true,
      () => false,
    );
    share.textContent = isCopied ? "Link copied" : "Link is in the address bar";
  };
  followArrowKeys();
  addEventListener("hashchange", () => void followAddress());
  await followAddress();
}
