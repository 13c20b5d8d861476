import { printable } from "../../bes/base/printable.js";

/** Markup that is ours, and so is inserted as it is. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (content === false || content === undefined) return "";
  if (typeof content === "object") return content.map(render).join("");
  const lines = String(content).split("\n").map(printable);
  return lines.join("\n").replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template in which every inserted string stays text. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(parts.map((part, index) => part + render(contents[index])).join(""));
}

/** Graphviz's or a plotting library's SVG, without its XML prologue, to stand inside a page. */
export function inlineSvg(svg: string): Html {
  return new Html(svg.slice(svg.indexOf("<svg")));
}

/** A page that opens offline, and that may load nothing. */
export function page(title: string, style: string, body: Html, script = ""): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>${title}</title>
<style>${new Html(style)}</style>
</head>
<body>
${body}
${script !== "" && markup`<script type="module">${new Html(script)}</script>`}
</body>
</html>
`.markup;
}
