import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { Compartment } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { Place } from "../../../bes/base/errors.js";
import type { Message } from "../protocol.js";
import { highlighting } from "./highlighting.js";

/** A CodeMirror editor in an element that gives its label and its hint in `data-label` and `data-hint`. */
export class Editor {
  private readonly view: EditorView;
  private readonly highlighter = new Compartment();
  private language = "";

  constructor(parent: HTMLElement, onEdit: () => void) {
    const { label = "", hint = "" } = parent.dataset;
    this.view = new EditorView({
      parent,
      extensions: [
        lineNumbers(),
        lintGutter(),
        history(),
        bracketMatching(),
        placeholder(hint),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        this.highlighter.of([]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": label }),
        EditorView.updateListener.of(({ transactions }) => {
          if (transactions.some((each) => each.docChanged && !each.isUserEvent("load"))) onEdit();
        }),
      ],
    });
  }

  get value(): string {
    return this.view.state.doc.toString();
  }

  /** Undo brings the earlier text back. */
  set value(text: string) {
    if (text === this.value) return;
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    const annotations = isolateHistory.of("full");
    this.view.dispatch({ changes, annotations, selection: { anchor: 0 }, scrollIntoView: true, userEvent: "load" });
  }

  setLanguage(language: string): void {
    if (language === this.language) return;
    this.language = language;
    this.view.dispatch({ effects: this.highlighter.reconfigure(highlighting(language)) });
  }

  /** Underlines the word at each message's place. */
  mark(messages: readonly Message[]): void {
    const { state } = this.view;
    const diagnostics = messages.flatMap(({ kind, message, place }): Diagnostic[] => {
      if (!place) return [];
      const from = this.offsetOf(place);
      const word = /^(?:[\p{L}\p{N}_]+|\S)/u.exec(state.sliceDoc(from, from + 100))?.[0] ?? "";
      return [{ from, to: from + word.length, message, severity: kind === "note" ? "info" : kind }];
    });
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }

  goTo(place: Place): void {
    this.view.dispatch({ selection: { anchor: this.offsetOf(place) }, scrollIntoView: true });
    this.view.focus();
  }

  private offsetOf({ line, column }: Place): number {
    const { doc } = this.view.state;
    const { from, to } = doc.line(Math.min(line, doc.lines));
    return Math.min(from + column - 1, to);
  }
}
