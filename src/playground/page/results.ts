import { abridged } from "../../../bes/base/printable.js";
import { all, button, element, one } from "../../report/page/dom.js";
import { activate, tabList } from "../../report/page/views.js";
import { EDITORS, type EditorName, type Inputs } from "../inputs.js";
import type { Event, Message, Verdict } from "../protocol.js";
import { WorkerClient } from "./client.js";
import type { Form } from "./form.js";

/** Quick work replaces what is shown without a flicker. Work that takes longer says that it is going on. */
const QUIET_MS = 250;
const MAX_MESSAGES = 30;

/** The verdicts, the messages and the open view. Each has a worker, so that neither waits for the other. */
export class Results {
  private readonly drawer = new WorkerClient();
  private readonly status = one(document, "[role=status]");
  private readonly views = one(document, "#views");
  private readonly progress = one(document, "#progress");
  private verdicts: Verdict[] = [];
  private messages: Message[] = [];
  /** The slow work in hand, by its worker, and what it is doing. */
  private readonly activities = new Map<WorkerClient, string>();
  private timer = 0;

  constructor(
    private readonly decider: WorkerClient,
    private readonly form: Form,
    private readonly onChoice: () => void,
  ) {
    one(document, "#stop").onclick = () => this.stop();
  }

  /** What is shown is no longer about the text in the editors. */
  markStale(): void {
    for (const each of [this.status, this.views]) each.ariaBusy = "true";
    for (const worker of [this.decider, this.drawer]) void worker.cancel();
    this.status.classList.add("stale");
    this.verdicts = [];
  }

  async decide(): Promise<void> {
    const { inputs } = this.form;
    this.markStale();
    this.messages = [];
    const reply = await this.watch(
      this.decider,
      "checking",
      this.decider.call("decide", [inputs], (event) => this.receive(event)),
    );
    if (!reply) return;
    if ("error" in reply) this.messages.unshift(reply.error);
    this.showMessages();
    this.status.ariaBusy = "false";
    if (this.verdicts.length === 0) this.showInstead("No verdict.");
    else if (!this.verdicts[Number(this.form.inputs.result)]) this.choose({ result: "0" });
  }

  /** Adds a message that does not come from the check. */
  say(message: Message): void {
    const isSaid = this.messages.some((each) => each.message === message.message);
    if (!isSaid) this.messages.unshift(message);
    this.showMessages();
  }

  /** Shows that the worker is busy until its call ends, and lets the user stop it. */
  async watch<T>(worker: WorkerClient, activity: string, call: Promise<T | undefined>): Promise<T | undefined> {
    this.activities.set(worker, activity);
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.showProgress(), QUIET_MS);
    const reply = await call;
    if (!worker.isBusy) this.activities.delete(worker);
    if (!this.progress.hidden) this.showProgress();
    return reply;
  }

  private stop(): void {
    const wasDeciding = this.decider.isBusy;
    const wasDrawing = this.drawer.isBusy;
    for (const worker of this.activities.keys()) worker.stop();
    const again = button("", () => void this.decide(), "Run again");
    if (wasDeciding && this.verdicts.length === 0) return this.showInstead("Stopped, with no verdict. ", again);
    if (wasDeciding) this.status.append(element("p", "notice", "Stopped before the rest. ", again));
    this.status.ariaBusy = "false";
    if (wasDrawing || this.views.ariaBusy === "true") this.showPanel(element("p", "notice", "Stopped."));
  }

  private receive(event: Event): void {
    if ("message" in event) return void this.messages.push(event.message);
    if ("activity" in event) {
      this.activities.set(this.decider, event.activity);
      return this.showProgress();
    }
    const { name, holds, detail, figures } = event.verdict;
    const index = this.verdicts.push(event.verdict) - 1;
    const word = String(holds ?? "unknown");
    const parts = [
      element("span", `badge ${word}`, word),
      " ",
      element("code", "", abridged(name, 120)),
      " ",
      element("span", "aside", detail),
    ];
    if (index === 0) this.status.replaceChildren();
    const choice = button("", () => this.choose({ result: String(index) }), ...parts);
    this.status.append(Object.assign(choice, { title: figures }));
    this.status.classList.remove("stale");
    if (index === Number(this.form.inputs.result)) void this.showView();
  }

  private choose(choice: Partial<Inputs>): void {
    this.form.set(choice);
    this.onChoice();
    void this.showView();
  }

  private async showView(): Promise<void> {
    const { inputs } = this.form;
    const index = Number(inputs.result);
    const verdict = this.verdicts[index];
    if (!verdict) return;
    all(this.status, ":scope > button").forEach((each, at) => (each.ariaPressed = String(at === index)));
    if (verdict.holds === null) {
      void this.drawer.cancel();
      return this.showPanel(
        element("p", "notice", `A limit stopped the work: ${verdict.detail}. The command line has higher limits.`),
      );
    }
    this.views.ariaBusy = "true";
    const reply = await this.watch(this.drawer, "drawing", this.drawer.call("view", [inputs]));
    if (!reply) return;
    if ("error" in reply) return this.showPanel(element("p", "notice", `Not shown: ${reply.error.message}.`));
    const { titles, open, markup } = reply.value;
    const hadFocus = this.views.querySelector(".tabs")?.contains(document.activeElement);
    let shown = open;
    const tabs = tabList(titles, open, (chosen) => {
      if (chosen !== shown) this.choose({ view: titles[(shown = chosen)] });
    });
    // The markup is made by src/report, where every text from the inputs is escaped.
    const panel = Object.assign(element("div", ""), { role: "tabpanel", ariaLabel: titles[open], innerHTML: markup });
    this.views.className = `views verdict-${String(verdict.holds)}`;
    this.showPanel(tabs, panel);
    activate(panel);
    if (hadFocus) all(tabs, "button")[open].focus();
  }

  private showPanel(...children: HTMLElement[]): void {
    this.views.replaceChildren(...children);
    this.views.ariaBusy = "false";
  }

  private showInstead(...children: (Node | string)[]): void {
    this.status.replaceChildren(element("p", "notice", ...children));
    this.status.ariaBusy = "false";
    this.status.classList.remove("stale");
    this.showPanel();
  }

  private showProgress(): void {
    const [activity] = this.activities.values();
    this.progress.hidden = activity === undefined;
    one(this.progress, "span").textContent = `${activity || "checking"}…`;
    // A verdict on an earlier text must not stand while a long check runs.
    if (this.decider.isBusy && this.verdicts.length === 0) {
      this.status.replaceChildren(element("p", "notice", "Checking…"));
      this.views.replaceChildren();
      one(document, "#messages").replaceChildren();
    }
  }

  private showMessages(): void {
    const { messages, form } = this;
    const items = messages.slice(0, MAX_MESSAGES).map(({ kind, message, place }) => {
      const editor = EDITORS.includes(place?.file as EditorName) && form.editors[place?.file as EditorName];
      const where =
        place && editor
          ? [button("place", () => editor.goTo(place), `${place.file}:${place.line}:${place.column}`), " "]
          : [];
      return element("li", kind, ...where, element("b", "", `${kind}: `), abridged(message, 600));
    });
    one(document, "#messages").replaceChildren(...items);
    for (const name of EDITORS) form.editors[name].mark(messages.filter(({ place }) => place?.file === name));
  }
}
