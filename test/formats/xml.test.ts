import fc from "fast-check";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { Budget } from "../../bes/base/budget.js";
import { Source } from "../../bes/base/source.js";
import { parseXml, XmlParser } from "../../translate/languages/petri/xml.js";
import { XmlFault } from "../../translate/languages/petri/xml-tokens.js";
import { runs } from "../support/runs.js";

const parse = (text: string) => parseXml(new Source("a.xml", text), new Budget(), new Set(["skip"]));

function inPieces(text: string, length: number) {
  const parser = new XmlParser(new Budget(), new Set(["skip"]));
  try {
    for (const piece of text.match(new RegExp(`.{1,${length}}`, "gsu")) ?? []) parser.write(piece);
    return parser.end();
  } catch (error) {
    if (!(error instanceof XmlFault)) throw error;
    return `${error.message} at ${error.offset}`;
  }
}

function ours(text: string) {
  const result = inPieces(text, 1e6);
  for (const length of [1, 7]) expect(inPieces(text, length)).toEqual(result);
  return typeof result === "string" ? "malformed" : result;
}

function bySaxes(whole: string) {
  const text = whole.trimStart();
  const parser = new SaxesParser();
  const open = [{ text: "", children: [] as object[] }];
  parser.on("opentag", (tag) => {
    const offset = whole.length - text.length + text.lastIndexOf("<", parser.position - 1);
    const name = tag.name.slice(tag.name.indexOf(":") + 1);
    const element = { name, attributes: Object.entries(tag.attributes).flat(), children: [], text: "", offset };
    if (name !== "skip" || open.length === 1) open.at(-1)!.children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => {
    const element = open.pop()!;
    element.text = element.text.trim();
  });
  for (const event of ["text", "cdata"] as const) parser.on(event, (data) => (open.at(-1)!.text += data));
  try {
    parser.write(text).close();
  } catch {
    return "malformed";
  }
  return open[0].children[0];
}

const joined = (part: fc.Arbitrary<string>) => fc.array(part, { maxLength: 4 }).map((parts) => parts.join(""));
const name = fc.constantFrom("a", "ab", "a-b.1", "n:a", "skip", "n:skip", "é", "aé", "\u{10000}", "_", "__proto__");
const space = fc.constantFrom("", "", " ", "\n\t");
const characters = joined(
  fc.constantFrom(..."x|7| |\n|\t|>|]|=|/|é|\xa0|😀|&lt;|&amp;|&quot;|&apos;|&gt;|&#10;|&#x1F600;".split("|")),
);
const aside = fc.constantFrom("", " ", "<!-- <a> - & -->", "<!---->", "<?target a > b?>", "<?xml-style?>");
const attributes = fc
  .uniqueArray(fc.tuple(name, space, fc.constantFrom(`"'`, `'"`), characters), {
    selector: ([key]) => key,
    maxLength: 3,
  })
  .map((all) => all.map(([key, gap, [quote, other], value]) => ` ${key}${gap}=${gap}${quote}${value}${other}${quote}`));
const { element } = fc.letrec<{ element: string; content: string }>((tie) => ({
  element: fc
    .tuple(name, attributes, space, fc.option(joined(tie("content"))))
    .map(([tag, all, gap, body]) => `<${tag}${all.join("")}${gap}${body === null ? "/>" : `>${body}</${tag}${gap}>`}`),
  content: fc.oneof({ maxDepth: 3 }, characters, aside, fc.constant("<![CDATA[ <&]] ]]>"), tie("element")),
}));
const declaration = fc.constantFrom(
  "",
  '<?xml version="1.0"?>',
  "\n<?xml version = '1.0' encoding='UTF-8' standalone='no' ?>",
);
const doctype = fc.constantFrom("", '<!DOCTYPE a SYSTEM "a>b">', `<!DOCTYPE a [<!ENTITY e "]>"> <!-- ']> -->]>`);

test("well-formed XML gives the tree that saxes gives", () =>
  fc.assert(
    fc.property(fc.tuple(declaration, aside, doctype, aside, element, aside), (parts) => {
      expect(ours(parts.join(""))).toEqual(bySaxes(parts.join("")));
    }),
    runs(500),
  ));

const damage = fc.constantFrom(
  ...`|<|>|/|&|;|"|'|=| |!|?|-|--|]]>|a|0|×|\x01|\ufffe|&#0;|&#xD800;|&#x110000;|&#;|&e;|<a>|</a>|<a/>| a=""|<!DOCTYPE a>|<![CDATA[x]]>|<?xml version="1.0"?>`.split(
    "|",
  ),
);

test("damaged XML is refused just where saxes refuses it", () =>
  fc.assert(
    fc.property(fc.tuple(declaration, aside, element, aside), fc.nat(), fc.nat(2), damage, (parts, at, cut, put) => {
      const characters = [...parts.join("")];
      characters.splice(at % (characters.length + 1), cut, put);
      const text = characters.join("");
      // The standard wants a space after the name of a processing instruction, and saxes does not.
      fc.pre(!/<\?[^\s?]+\?(?!>)/.test(text));
      expect(ours(text)).toEqual(bySaxes(text));
    }),
    runs(3000),
  ));

test.each([
  ["<a>\n <b></c></a>", "end tag of <b>", 2, 5],
  ['<a>\n<skip x="1" x="2"/></a>', '"x" is given twice', 2, 13],
  ["<a>\nR&D</a>", "&amp;", 2, 2],
  ['<!DOCTYPE a [<!ENTITY e "x">]>\n<a>&e;</a>', "DTD", 2, 4],
  ["<a>\n<b x=1/></a>", "quotes", 2, 6],
  ["<a>\n<b>", "<b> is not closed", 2, 4],
  ["<a/>\n<b/>", "after the root", 2, 1],
])("%j is refused at its place", (text, reason, line, column) => {
  const place = expect.objectContaining({ line, column });
  expect(() => parse(text)).toThrow(expect.objectContaining({ message: expect.stringContaining(reason), place }));
});
