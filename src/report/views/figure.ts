import { Html, inlineSvg, markup, type Content } from "../html.js";

/** A key of a legend: a CSS class that draws the sample, and its meaning. */
export type Key = readonly [sample: string, meaning: string];

/** A drawing that the page fits, pans and zooms. */
export function figure(svg: string, caption: Content, keys: readonly Key[] = []): Html {
  // Every drawing has the same ids. Graphviz escapes the quotes in labels, so this matches only its markup.
  const drawing = inlineSvg(svg).markup.replaceAll(' id="', ' data-id="');
  return markup`<figure class="card"><div class="drawing" tabindex="0" role="group" aria-label="Drawing">${new Html(drawing)}</div>
<figcaption><span class="legend"><span>${caption}</span>${keys.map(([sample, meaning]) => markup`<span class="key"><i class="${sample}"></i>${meaning}</span>`)}</span>
<span class="zoom"><button type="button" class="out" aria-label="Zoom out">−</button><button type="button" class="in" aria-label="Zoom in">+</button><button type="button" class="fit">Fit</button><button type="button" class="full" aria-label="Full screen" title="Full screen">⤢</button></span></figcaption></figure>`;
}
