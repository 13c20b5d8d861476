import fc from "fast-check";
import { SaxesParser } from "saxes";
import { expect, it } from "vitest";
import { writeDot } from "../../bes/formats/dot-writer.js";
import { svgOf } from "../../src/draw/svg.js";
import { exportAs } from "../../src/index.js";
import { runs } from "../support/runs.js";
import { arbitrarySystem } from "../support/systems.js";

/** The lines of text in a drawing. Throws unless it is well-formed XML. */
function linesOf(pieces: Iterable<string>): string[] {
  const lines: string[] = [];
  const parser = new SaxesParser();
  parser.on("text", (text) => text.trim() !== "" && lines.push(text.replaceAll("\u00a0", " ").trim()));
  parser.write([...pieces].join("")).close();
  return lines;
}

const oddText = fc.string({
  unit: fc.constantFrom(...'a <>&"\\{}[]-\n\t\x01\x7fé😀\ufffe\uffff', "\ud800", "\\N", "&amp;", "]]>"),
  minLength: 1,
  maxLength: 6,
});

it("models and equations are well-formed SVG for any label", () =>
  fc.assert(
    fc.asyncProperty(oddText, oddText, async (name, action) => {
      const states = { [name]: [action] };
      const text = JSON.stringify({ initial: [name], states, transitions: [{ from: name, to: name, action }] });
      for (const formulas of [[], ["nu X. <true>X"]])
        expect(linesOf(await exportAs({ text, format: "json" }, formulas, { to: "svg" }))).not.toEqual([]);
    }),
    runs(25),
  ));

it("an automaton shows its guards as text, its marks in colour, and its acceptance condition", async () => {
  const svg = [...(await exportAs(undefined, 'G F "<b>&\uffff]" & G F q', { to: "svg" }))];
  const lines = linesOf(svg);
  expect(lines.join("\n")).toContain('"<b>&\\uffff]"');
  expect(lines).toEqual(expect.arrayContaining(["Inf(●0)", "Inf(●1)"]));
  const colours = Array.from(svg[0].matchAll(/fill="(#\w+)">●(\d)/g), ([, colour, mark]) => `${mark}${colour}`);
  expect([new Set(colours).size, new Set(colours.map((each) => each.slice(1))).size]).toEqual([2, 2]);
});

it("parallel steps share one arrow, with a line each", async () => {
  const model = { text: "s -a-> s; s -b-> s; s -c-> s", format: "ks" };
  const dot = [...(await exportAs(model, [], { to: "dot" }))].join("");
  expect(dot.match(/s0 -> s0/g)).toHaveLength(1);
  expect(linesOf(await exportAs(model, [], { to: "svg" }))).toEqual(expect.arrayContaining(["a", "b", "c"]));
});

it("equations are drawn by block, with a legend, at a size that opens whole", async () => {
  const svg = [...(await exportAs("examples/abp.aut", { file: "examples/abp-fair.mcf" }, { to: "svg" }))];
  expect(linesOf(svg)).toEqual(expect.arrayContaining(["μ block, priority 1", expect.stringMatching(/^Y_2: mu Y\./)]));
  expect(Number(/viewBox="\S+ \S+ (\S+)/.exec(svg[0])![1])).toBeLessThan(2000);
});

it("any system can be laid out", () =>
  fc.assert(
    fc.asyncProperty(arbitrarySystem(), async (system) => {
      const svg = await svgOf(writeDot({ system, root: 0, naming: { name: (variable) => `X${variable}` } }));
      expect(svg.match(/class="node"/g)).toHaveLength(system.size);
    }),
    runs(30),
  ));
