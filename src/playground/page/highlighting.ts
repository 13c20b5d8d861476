import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

/** Tokens by their tag, tried in order. Highlighting only guesses: the library's parsers say what is wrong. */
type Rules = readonly (readonly [tag: string | null, pattern: RegExp])[];

const words = (list: string): RegExp => new RegExp(`^(?:${list.replaceAll(" ", "|")})(?![\\w'$])`);

const COMMON: Rules = [
  ["string", /^"(?:[^"\\]|\\.)*"?/],
  ["number", /^\d+(?!\w)/],
  ["bool", words("true false TRUE FALSE tt ff")],
  [null, /^[\p{L}\p{N}_][\p{L}\p{N}_']*/u],
  ["operator", /^[-+*/<>=!&|:\\^~¬∧∨→⟨⟩[\]]+/],
];
const HASH_COMMENT = ["comment", /^#.*/] as const;
const PERCENT_COMMENT = ["comment", /^%.*/] as const;
const TEMPORAL = ["keyword", words("[AEXFG]+ [URWYZOHSTV] U[AE] present")] as const;
const XML: Rules = [
  ["comment", /^<!--.*?(?:-->|$)/],
  ["keyword", /^<[/?]?[\w:-]+|^[/?]?>/],
  ["labelName", /^[\w:-]+(?==)/],
];
const WKTOOL: Rules = [HASH_COMMENT, ["keyword", words("digraph label")], ["labelName", /^<[^<>]*>/]];

const LANGUAGES: Readonly<Record<string, Rules>> = {
  ks: [HASH_COMMENT, ["keyword", words("init")], ["labelName", /^-[^#>]*>/]],
  aut: [["keyword", words("des")]],
  smv: [
    ["comment", /^--.*/],
    TEMPORAL,
    [
      "keyword",
      words("(?!TRUE|FALSE)[A-Z]{3,} init next case esac process boolean array of mod in union xor self word"),
    ],
  ],
  ccs: [
    ["comment", /^\*.*/],
    ["keyword", words("set agent tau")],
    ["labelName", /^'?[a-z]\w*/],
  ],
  wccs: WKTOOL,
  wks: WKTOOL,
  pnml: XML,
  bes: [PERCENT_COMMENT, ["keyword", words("pbes mu nu init val")]],
  pg: [["keyword", words("parity start")]],
  formulas: [
    PERCENT_COMMENT,
    // In the mu-calculus, #queue is a length.
    ["comment", /^(?:#(?:\s|$)|--\s).*/],
    TEMPORAL,
    ["keyword", words("mu nu μ ν forall exists val form sort struct map var eqn act")],
    ["labelName", /^[\w-]+:(?=\s)/],
  ],
};

const COLOURS = HighlightStyle.define([
  { tag: tags.comment, color: "#667180", fontStyle: "italic" },
  { tag: tags.keyword, color: "#1f56a0", fontWeight: "bold" },
  { tag: tags.labelName, color: "#8a5300" },
  { tag: tags.string, color: "#17734a" },
  { tag: [tags.number, tags.bool], color: "#7a3fa3" },
  { tag: tags.operator, color: "#1f56a0" },
]);

/** `language` is a model's format, or "formulas". */
export function highlighting(language: string): Extension {
  const rules = [...(Object.hasOwn(LANGUAGES, language) ? LANGUAGES[language] : []), ...COMMON];
  const parser = StreamLanguage.define({
    token(stream) {
      const rule = rules.find(([, pattern]) => stream.match(pattern));
      if (!rule) stream.next();
      return rule?.[0] ?? null;
    },
  });
  return [parser, syntaxHighlighting(COLOURS)];
}
