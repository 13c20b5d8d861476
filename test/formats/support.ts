import { Budget } from "../../bes/base/budget.js";
import { InputError, type Notes } from "../../bes/base/errors.js";
import type { Input } from "../../bes/base/input.js";
import { openInput } from "../../src/input/open.js";
import type { ModelReader } from "../../translate/languages/format.js";
import { Steps, type Model } from "../../translate/model/model.js";

export const budget = new Budget();
export const inputOf = (text: string | Uint8Array) => openInput({ text, name: "f" }, budget);

/** The text in chunks of `size` bytes, and of unknown length, as from a pipe. */
export function trickling(text: string, size: number): Input {
  const bytes = Buffer.from(text);
  return {
    name: "f",
    source: () => inputOf(text).source(),
    async *chunks() {
      for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
    },
  };
}

export function notesInto(said: string[]): Notes {
  return { warn: (message) => said.push(message), note: (message) => said.push(message) };
}

export async function read(reader: ModelReader, input: string | Input, said: string[] = []) {
  return (await reader(typeof input === "string" ? inputOf(input) : input, { budget, notes: notesInto(said) })).model;
}

/** Every step as "from action/weight to", state by state. */
export function stepsOf(model: Model): string[] {
  const window = new Steps();
  return Array.from({ length: model.stateCount }, (_, state) => {
    model.steps(state, window);
    return Array.from(window.targets.subarray(window.first, window.end), (target, index) => {
      const { action, weight } = model.labels[window.labels[window.first + index]];
      return `${model.stateName(state)} ${action}${weight ? `/${weight}` : ""} ${model.stateName(target)}`;
    });
  }).flat();
}

/** "LINE:COLUMN message" of the InputError that `work` ends in. */
export async function refusal(work: Promise<unknown>): Promise<string> {
  const error = await work.then(
    () => undefined,
    (thrown: unknown) => thrown,
  );
  if (!(error instanceof InputError)) throw error ?? new Error("the input was accepted");
  return error.place ? `${error.place.line}:${error.place.column} ${error.message}` : error.message;
}
