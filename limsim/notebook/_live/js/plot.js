// A pair of axes in SVG, drawn at the screen's own pixels so that its text is legible on a phone.

import { clamp } from "./numerics.js";
import { element, formatted, setChanged, write } from "./text.js";

/** @typedef {Record<string, string | number>} Attributes */
/**
 * @typedef {object} View
 * @property {HTMLElement} element
 * @property {Plot} plot
 * @property {() => void} draw
 * @property {HTMLElement} [tools] Its own buttons, which go under the sliders.
 */

const SVG = "http://www.w3.org/2000/svg";
// Those of the book's figures, in widths of a line.
const DASHES = ["", "3.7 1.6", "6.4 1.6 1 1.6", "1 1.65", "6 1.5 1 1.5 1 1.5", "8 2"];

/**
 * The style of the line of one population or quantity.
 * @param {string} color
 * @param {number} place
 */
export function pen(color, place) {
  const dashes = DASHES[place % DASHES.length].replace(
    /[\d.]+/g,
    (part) => `${(0.16 * Number(part)).toFixed(2)}em`,
  );
  return `--pen: ${color}; stroke-dasharray: ${dashes || "none"}`;
}

/**
 * A short line and its name, for a key.
 * @param {string} label
 * @param {string} style
 */
export function keyEntry(label, style) {
  const swatch = new Layer("svg");
  swatch.element.setAttribute("aria-hidden", "true");
  swatch.add("line", { class: "live-line", x2: "100%", y1: "50%", y2: "50%", style });
  return element("span", { class: "live-key" }, swatch.element, label);
}

/**
 * A small square of colour and its name, for a key.
 * @param {string} label
 * @param {string} color
 */
export function keyPatch(label, color) {
  const swatch = element("i", { class: "live-mark-region", style: `--pen: ${color}` });
  return element("span", { class: "live-key" }, swatch, label);
}

/**
 * A species' silhouette, for a key.
 * @param {import("./model.js").Silhouette} silhouette
 * @param {string} color
 */
export function keyPicture([width, height, d], color) {
  const picture = new Layer("svg");
  const look = { "aria-hidden": "true", class: "live-picture", viewBox: `0 0 ${width} ${height}` };
  for (const [name, value] of Object.entries(look)) picture.element.setAttribute(name, value);
  picture.add("path", { class: "live-organism", style: `--pen: ${color}`, d });
  return picture.element;
}

/** @param {number} rough */
function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((factor) => factor * power >= rough * (1 - 1e-9)) ?? 10);
}

/**
 * The end of an axis that must show `needed`. It stays put while it fits, so that pictures hold still.
 * @param {number} needed
 * @param {number} current
 */
export function fittedTop(needed, current) {
  if (!(needed > 1e-90)) return current || 1;
  if (needed < current && needed > 0.45 * current) return current;
  const step = roundStep(needed / 8);
  return step * Math.ceil((1.12 * needed) / step);
}

/** Shapes that are listed afresh for each frame, and reuse the last frame's elements. */
class Layer {
  #used = 0;
  /** @type {{ node: Element, attributes: Attributes }[]} */
  #shapes = [];

  /** @param {string} tag */
  constructor(tag) {
    this.element = document.createElementNS(SVG, tag);
  }

  /**
   * @param {string} tag
   * @param {Attributes} attributes
   */
  add(tag, attributes, text = "") {
    if (this.#shapes[this.#used]?.node.localName !== tag) {
      for (const { node } of this.#shapes.splice(this.#used)) node.remove();
      const node = this.element.appendChild(document.createElementNS(SVG, tag));
      this.#shapes.push({ node, attributes: {} });
    }
    const shape = this.#shapes[this.#used++];
    for (const name in shape.attributes)
      if (!(name in attributes)) shape.node.removeAttribute(name);
    for (const [name, value] of Object.entries(attributes)) {
      if (shape.attributes[name] !== value) shape.node.setAttribute(name, String(value));
    }
    shape.attributes = attributes;
    write(shape.node, text);
  }

  /** Spare shapes are hidden and kept, because to add or remove one makes the page do more work. */
  end() {
    for (const { node, attributes } of this.#shapes.slice(this.#used)) {
      if (!attributes.display) node.setAttribute("display", (attributes.display = "none"));
    }
    this.#used = 0;
  }
}

export class Plot {
  #frame = new Layer("g");
  #ticks = new Layer("g");
  inside = new Layer("svg"); // which cuts off whatever leaves the frame
  above = new Layer("g");
  size = { width: 0, height: 0, em: 14 };
  box = { left: 0, right: 1, top: 0, bottom: 1 };
  x = [0, 1];
  y = [0, 1];

  /** @param {string} description */
  constructor(description) {
    const picture = document.createElementNS(SVG, "svg");
    picture.setAttribute("role", "img");
    picture.setAttribute("aria-label", description);
    picture.append(
      this.#frame.element,
      this.#ticks.element,
      this.inside.element,
      this.above.element,
    );
    this.picture = picture;
    this.element = element("div", { class: "live-plot" }, picture);
  }

  measure() {
    const { clientWidth: width, clientHeight: height } = this.element;
    this.size = { width, height, em: parseFloat(getComputedStyle(this.element).fontSize) };
    // With this, a picture still fits if the page is printed at another width.
    this.picture.setAttribute("viewBox", `0 0 ${width} ${height}`);
  }

  /** @param {{ x: number[], y: number[], xLabel: string, yLabel: string, bare?: boolean, headroom?: number }} frame */
  begin({ x, y, xLabel, yLabel, bare = false, headroom = 0.7 }) {
    const { width, height, em } = this.size;
    Object.assign(this, { x, y });
    const ticks = (/** @type {number[]} */ [low, high], /** @type {number} */ room) => {
      const step = roundStep((high - low) / clamp(room, 2.5, 6.5));
      const first = Math.ceil(low / step - 1e-9);
      return Array.from(
        { length: Math.floor(high / step + 1e-9) - first + 1 },
        (_, k) => (first + k) * step,
      );
    };
    const yTicks = bare ? [] : ticks(y, height / (3.2 * em));
    const digits = Math.max(bare ? 0 : 3, ...yTicks.map((tick) => formatted(tick).length));
    const left = em * (2 + 0.5 * digits);
    const { right, top, bottom } = (this.box = {
      left,
      right: width - 1.5 * em,
      top: headroom * em,
      bottom: height - 3 * em,
    });
    let rules = `M${left} ${top}V${bottom}H${right}`;
    for (const tick of ticks(x, (right - left) / (4 * em))) {
      rules += `M${this.across(tick)} ${bottom}v4`;
      this.#ticks.add(
        "text",
        { class: "live-tick", x: this.across(tick), y: bottom + 1.3 * em },
        formatted(tick),
      );
    }
    for (const tick of yTicks) {
      rules += `M${left} ${this.down(tick)}h-4`;
      const place = { x: left - 7, y: this.down(tick) + 0.32 * em, style: "text-anchor: end" };
      this.#ticks.add("text", { class: "live-tick", ...place }, formatted(tick));
    }
    this.#frame.add("path", { class: "live-axis", d: rules });
    this.#frame.add("text", { x: (left + right) / 2, y: height - 0.35 * em }, xLabel);
    this.#frame.add(
      "text",
      { transform: `translate(${em} ${(top + bottom) / 2}) rotate(-90)` },
      yLabel,
    );
    const window = {
      x: left - 2,
      y: top - 2,
      width: Math.max(right - left + 4, 0),
      height: Math.max(bottom - top + 4, 0),
    };
    for (const [name, value] of Object.entries({
      ...window,
      viewBox: Object.values(window).join(" "),
    })) {
      setChanged(this.inside.element, name, String(value));
    }
  }

  end() {
    for (const layer of [this.#frame, this.#ticks, this.inside, this.above]) layer.end();
  }

  /** @param {number} x */
  across(x) {
    const { left, right } = this.box;
    return clamp(left + ((right - left) * (x - this.x[0])) / (this.x[1] - this.x[0]), -1e5, 1e5);
  }

  /** @param {number} y */
  down(y) {
    const { top, bottom } = this.box;
    return clamp(bottom + ((top - bottom) * (y - this.y[0])) / (this.y[1] - this.y[0]), -1e5, 1e5);
  }

  /**
   * The distance between two points, in pixels.
   * @param {number[]} a
   * @param {number[]} b
   */
  apart(a, b) {
    return Math.hypot(this.across(a[0]) - this.across(b[0]), this.down(a[1]) - this.down(b[1]));
  }

  /**
   * The point of the frame that is nearest to a place in the picture.
   * @param {number} across
   * @param {number} down
   */
  pointAt(across, down) {
    const { left, right, top, bottom } = this.box;
    const parts = [(across - left) / (right - left), (down - bottom) / (top - bottom)];
    return [this.x, this.y].map(([low, high], k) => low + (high - low) * clamp(parts[k], 0, 1));
  }

  /** @param {MouseEvent} event */
  pointOf({ clientX, clientY }) {
    const { left, top } = this.element.getBoundingClientRect();
    return this.pointAt(clientX - left, clientY - top);
  }

  /**
   * A line through points, less those that would not show. It breaks where one is undefined.
   * @param {number[][]} points
   */
  path(points) {
    const xs = points.map((point) => this.across(point[0]));
    const ys = points.map((point) => this.down(point[1]));
    let text = "";
    let last = -1; // the last point drawn, if the line is unbroken
    for (let k = 0; k < points.length; k++) {
      if (Number.isNaN(xs[k] + ys[k])) {
        last = -1;
        continue;
      }
      if (last >= 0 && k < points.length - 1) {
        const [dx, dy] = [xs[k] - xs[last], ys[k] - ys[last]];
        const turn = Math.abs(dx * (ys[k + 1] - ys[k]) - dy * (xs[k + 1] - xs[k]));
        const onward = dx * (xs[k + 1] - xs[k]) + dy * (ys[k + 1] - ys[k]);
        const length = Math.abs(dx) + Math.abs(dy);
        if (onward >= 0 && (length < 0.5 || turn * length < 0.5 * onward)) continue;
      }
      text += `${last < 0 ? "M" : "L"}${Math.round(10 * xs[k]) / 10} ${Math.round(10 * ys[k]) / 10}`;
      last = k;
    }
    return text;
  }
}
