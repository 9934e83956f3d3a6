// The pictures and controls of a null model: the latest sample, and a histogram of them all.

import { inputRows } from "./controls.js";
import { fractions } from "./noise.js";
import { NULL_RECIPES } from "./null-recipes.js";
import { clamp, sum } from "./numerics.js";
import { Plot, fittedTop } from "./plot.js";
import { button, capitalized, element, formatted, write } from "./text.js";

/** @import { Dots, NullDescription, Recipe, Sample } from "./null-recipes.js" */

const SAMPLE_COLOR = "--pen: #0072B2";

/** The samples so far. A change of setting makes them again, from the same random numbers. */
class Sampling {
  playing = false;
  started = false;
  state = { now: null };
  /** @type {number[]} */
  scores = [];
  /** @type {Sample | null} */
  latest = null;
  redraw = () => {};

  /** @param {NullDescription} description */
  constructor(description) {
    this.description = description;
    this.model = { inputs: description.inputs, populations: [] };
    this.values = description.inputs.map(({ value }) => value);
    this.recipe = NULL_RECIPES[description.recipe](description, this.values);
    this.seed = 0;
    this.random = fractions(this.seed, 0);
    this.afresh(0);
  }

  /** @param {string} name */
  value(name) {
    return this.values[this.model.inputs.findIndex((input) => input.name === name)];
  }

  /**
   * @param {string} name
   * @param {number} value
   */
  set(name, value) {
    this.values[this.model.inputs.findIndex((input) => input.name === name)] = value;
    this.recipe = NULL_RECIPES[this.description.recipe](this.description, this.values);
    if (name === "line") this.redraw();
    else this.afresh(this.scores.length, this.seed);
  }

  /** @param {number} count */
  afresh(count, seed = Math.floor(Math.random() * 2 ** 31)) {
    [this.seed, this.random, this.scores, this.latest] = [seed, fractions(seed, 0), [], null];
    this.add(count);
  }

  /** @param {number} count */
  add(count) {
    for (let k = 0; k < count; k++) {
      this.latest = this.recipe.sample(this.random, this.scores.length);
      this.scores.push(this.latest.score);
    }
    this.redraw();
  }
}

/** @param {NullDescription} description */
export function nullWidget(description) {
  const sampling = new Sampling(description);
  const { noun, batch, isExhaustive, measure, real } = sampling.recipe;
  const dots = new Plot(`The real data, or the latest ${noun[0]}`);
  const histogram = new Plot(`A histogram of the ${measure} of the ${noun[1]}`);
  dots.element.style.cssText = `margin-left: 2em; height: ${Math.max(5 + 1.3 * real.length, 8)}em`;
  histogram.element.style.height = "12em";
  const alert = element("p", { role: "alert", class: "live-alert" });
  const status = element("p", { role: "status", class: "live-status" });
  const rows = inputRows(sampling, description.inputs, (message) => write(alert, message));
  const isComplete = () => isExhaustive && sampling.scores.length === batch;
  const buttons = [
    button("Make one", () => (isComplete() ? sampling.afresh(1) : sampling.add(1))),
    button(`Make ${isExhaustive ? "all " : ""}${formatted(batch)}`, () => sampling.afresh(batch)),
    button("Reset", () => {
      sampling.afresh(0);
      for (const { name, value } of description.inputs) sampling.set(name, value);
    }),
  ];
  sampling.redraw = () => {
    const { recipe, latest, scores } = sampling;
    if (dots.size.width) {
      drawSample(dots, latest?.dots ?? recipe.real, recipe.ends, description.axis);
      drawScores(histogram, scores, recipe);
    }
    rows.update();
    write(alert, "");
    write(status, tallyOf(sampling));
  };
  const plots = [dots, histogram];
  new ResizeObserver(() => (plots.forEach((plot) => plot.measure()), sampling.redraw())).observe(
    dots.element,
  );
  sampling.redraw();
  const views = plots.map((plot) => element("div", { class: "live-view live-wide" }, plot.element));
  return element(
    "div",
    { class: "live-model" },
    alert,
    element("div", { class: "live-views" }, ...views),
    rows.element,
    element("div", { class: "live-buttons" }, ...buttons),
    status,
  );
}

/**
 * @param {Plot} plot
 * @param {Dots[]} rows
 * @param {number[]} ends
 * @param {string} xLabel
 */
function drawSample(plot, rows, [low, high], xLabel) {
  const [margin, { em }] = [0.035 * (high - low), plot.size];
  const x = [low - margin, high + margin];
  plot.begin({ x, y: [rows.length, 0], xLabel, yLabel: "", bare: true });
  rows.forEach(([label, places, shares], i) => {
    const cy = plot.down(i + 0.5);
    const beside = { x: plot.box.left - 5, y: cy + 0.32 * em, style: "text-anchor: end" };
    plot.above.add("text", { class: "live-tick", ...beside }, label);
    places.forEach((place, k) => {
      const r = em * (shares ? 1.1 * Math.sqrt(shares[k]) : 0.35);
      const look = { class: "live-tip", style: SAMPLE_COLOR, opacity: 0.6 };
      plot.inside.add("circle", { ...look, cx: plot.across(place), cy, r });
    });
  });
  plot.end();
}

/**
 * The end bars also hold whatever lies beyond them.
 * @param {Plot} plot
 * @param {number[]} scores
 * @param {Recipe} recipe
 */
function drawScores(plot, scores, { range: [low, high], line, measure, isExhaustive }) {
  const bars = new Array(isExhaustive ? 20 : 80).fill(0);
  const width = (high - low) / bars.length;
  for (const score of scores) bars[clamp(Math.floor((score - low) / width), 0, bars.length - 1)]++;
  const y = [0, fittedTop(Math.max(...bars, 8), 0)];
  plot.begin({ x: [low, high], y, xLabel: measure, yLabel: "how many" });
  const [{ top, bottom }, at] = [plot.box, (/** @type {number} */ k) => low + k * width];
  const outline = bars.map((count, k) => `V${plot.down(count)}H${plot.across(at(k + 1))}`);
  const d = `M${plot.across(low)} ${bottom}${outline.join("")}V${bottom}Z`;
  plot.inside.add("path", { class: "live-food", style: SAMPLE_COLOR, d });
  const upright = `M${plot.across(line)} ${top}V${bottom}`;
  plot.above.add("path", { class: "live-line", style: "--pen: #D55E00", d: upright });
  plot.end();
}

/** @param {Sampling} sampling */
function tallyOf({ recipe: { noun, measure, line, opening }, latest, scores }) {
  const count = (/** @type {number} */ number) => formatted(number, 9);
  const below = scores.filter((score) => score <= line + 1e-12).length;
  const made = `${capitalized(noun[1])} made = ${count(scores.length)}.`;
  if (!latest) return `${opening}\n${made}`;
  const mean = formatted(sum(scores) / scores.length);
  return [
    `The latest ${noun[0]}: ${measure} = ${formatted(latest.score)}. ${latest.words ?? ""}`,
    `${made} Their average = ${mean}.`,
    `At or below the line (${formatted(line)}): ${count(below)}. Above it: ${count(scores.length - below)}.`,
  ].join("\n");
}
