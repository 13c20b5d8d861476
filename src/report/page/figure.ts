import type { Highlight } from "./data.js";
import { all, one, reveal } from "./dom.js";

/** In pixels to the point. A small drawing grows to this, and no further. */
const LARGEST_FIT = 1.5;
const LARGEST_SCALE = 5;
const READABLE_SCALE = 0.9;
const ZOOM_STEP = 1.5;
/** A pointer that moves further than this many pixels drags, and does not click. */
const DRAG_DISTANCE = 4;

/** A drawing in a box that scrolls. It opens fitted; the buttons, Ctrl with the wheel, or a pinch zoom it. */
export class Figure {
  private readonly box: HTMLElement;
  private readonly svg: SVGSVGElement;
  private readonly drawn: Map<string, Element>;
  /** Relative to the fitted size. */
  private zoom = 1;
  private isZoomChosen = false;

  constructor(figure: HTMLElement) {
    const box = (this.box = one(figure, ".drawing"));
    this.svg = one<SVGSVGElement>(box, "svg");
    this.drawn = new Map(all(box, "[data-id]").map((each) => [each.dataset.id ?? "", each]));
    new ResizeObserver(() => this.resize()).observe(figure);
    one(figure, ".in").onclick = () => this.zoomBy(ZOOM_STEP);
    one(figure, ".out").onclick = () => this.zoomBy(1 / ZOOM_STEP);
    one(figure, ".fit").onclick = () => this.zoomBy(0);
    one(figure, ".full").hidden = !document.fullscreenEnabled;
    one(figure, ".full").onclick = () =>
      void (document.fullscreenElement ? document.exitFullscreen() : figure.requestFullscreen());
    box.ondblclick = (event) => this.zoomBy(ZOOM_STEP, event);
    box.onwheel = (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoomBy(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 150), event);
    };
    this.followMouse();
    this.followPinch();
  }

  onClick(id: string, listener: () => void): void {
    this.drawn.get(id)?.addEventListener("click", listener);
  }

  /** Gives the class to these elements alone. */
  mark(className: string, highlights: readonly (Highlight | undefined)[]): void {
    for (const each of all(this.box, `.${className}`)) each.classList.remove(className);
    for (const { id, line } of highlights.filter((each) => each !== undefined)) {
      const drawn = this.drawn.get(id);
      if (!drawn) continue;
      const lines = all(drawn, "text").filter(({ textContent }) => textContent?.replace(/\s+/g, " ").trim() === line);
      for (const each of [drawn, ...lines]) each.classList.add(className);
    }
  }

  /** Brings a state into view. A drawing too small to read is first enlarged, unless the user has set the zoom. */
  follow(id: string): void {
    if (!this.isZoomChosen && this.fittedScale < 0.7 * READABLE_SCALE) {
      this.zoom = READABLE_SCALE / this.fittedScale;
      this.resize();
    }
    reveal(this.drawn.get(id), this.box);
  }

  private get fittedScale(): number {
    const { width, height } = this.svg.viewBox.baseVal;
    return Math.min(LARGEST_FIT, (this.box.offsetWidth - 2) / width, (this.box.offsetHeight - 2) / height);
  }

  private resize(): void {
    const { width, height } = this.svg.viewBox.baseVal;
    const scale = Math.max(0, this.fittedScale * this.zoom);
    Object.assign(this.svg.style, { width: `${width * scale}px`, height: `${height * scale}px` });
    this.box.classList.toggle("zoomed", this.zoom > 1);
  }

  /** The point under `at` stays where it is: by default the chosen state, or the middle. */
  private zoomBy(factor: number, at?: { clientX: number; clientY: number }): void {
    const { box, svg } = this;
    this.isZoomChosen = true;
    const centre = (box.querySelector(".node.current") ?? box).getBoundingClientRect();
    const frame = box.getBoundingClientRect();
    const isInView =
      centre.right > frame.left && centre.left < frame.right && centre.bottom > frame.top && centre.top < frame.bottom;
    const { left, top, width, height } = isInView ? centre : frame;
    const { clientX, clientY } = at ?? { clientX: left + width / 2, clientY: top + height / 2 };
    const before = svg.getBoundingClientRect();
    this.zoom = Math.max(1, Math.min(this.zoom * factor, LARGEST_SCALE / this.fittedScale));
    this.resize();
    const after = svg.getBoundingClientRect();
    box.scrollLeft += after.left + ((clientX - before.left) / before.width) * after.width - clientX;
    box.scrollTop += after.top + ((clientY - before.top) / before.height) * after.height - clientY;
  }

  /** A finger pans by scrolling, so only the mouse needs this. */
  private followMouse(): void {
    const { box } = this;
    let last: PointerEvent | undefined;
    box.onpointerdown = (event) => (last = event.pointerType === "mouse" ? event : undefined);
    box.onpointermove = (event) => {
      if (!last || event.buttons !== 1) return;
      const [x, y] = [last.clientX - event.clientX, last.clientY - event.clientY];
      if (!box.hasPointerCapture(event.pointerId) && Math.hypot(x, y) < DRAG_DISTANCE) return;
      box.setPointerCapture(event.pointerId);
      box.scrollBy(x, y);
      last = event;
    };
    box.onpointerup = () => (last = undefined);
  }

  private followPinch(): void {
    let lastDistance = 0;
    const onTouch = (event: TouchEvent): void => {
      if (event.touches.length !== 2) return void (lastDistance = 0);
      event.preventDefault();
      const [a, b] = [event.touches[0], event.touches[1]];
      const distance = Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
      const middle = { clientX: (a.clientX + b.clientX) / 2, clientY: (a.clientY + b.clientY) / 2 };
      if (lastDistance > 0) this.zoomBy(distance / lastDistance, middle);
      lastDistance = distance;
    };
    for (const type of ["touchstart", "touchmove", "touchend"] as const)
      this.box.addEventListener(type, onTouch, { passive: false });
  }
}
