// Densities, or an author's own quantities, through time.

import { quantities } from "./model.js";
import { largestSize } from "./numerics.js";
import { Plot, fittedTop, keyEntry, pen } from "./plot.js";
import { element } from "./text.js";

/**
 * @param {import("./model.js").SeriesSpec} spec
 * @param {import("./experiment.js").Experiment} experiment
 * @param {{ heights: (end: number) => number[], draw: (plot: Plot) => void }} [overlay] More to show on its axes.
 * @returns {import("./plot.js").View}
 */
export function seriesView(
  { label, top: fixedTop, bottom, species = [], names = [], colors: chosen = [], formulas },
  experiment,
  overlay,
) {
  const { colors, dashes, spareColors, time } = experiment.model.description;
  const { isRandom } = experiment.model;
  const plot = new Plot(`${label} through time`);
  const derived = formulas && quantities(formulas);
  const pens = derived
    ? names.map((_, k) => pen(chosen[k] ?? spareColors[k % spareColors.length], isRandom ? 0 : k))
    : species.map((i) => pen(colors[i], dashes[i]));
  const isInMainKey = (/** @type {string} */ name, /** @type {number} */ k) =>
    isRandom &&
    experiment.model.populations.some(({ label }, i) => label === name && colors[i] === chosen[k]);
  const key = element(
    "div",
    { class: "live-keys" },
    ...names.map((name, k) => (isInMainKey(name, k) ? "" : keyEntry(name, pens[k]))),
  );
  let [top, depth] = [0, 0];

  function draw() {
    const { moments, duration, last } = experiment.run;
    const rows = moments.map(({ dynamics, densities }) => {
      if (derived) return derived(dynamics, densities);
      const known = experiment.model.withoutOrphans(densities);
      return species.map((i) => known[i]);
    });
    const end = Math.max(duration, last.time);
    const heights = fixedTop
      ? []
      : rows
          .flat()
          .concat(overlay?.heights(end) ?? [])
          .filter(Number.isFinite);
    const lowest = largestSize(heights.filter((height) => height < 0));
    top = fixedTop ?? fittedTop(largestSize(heights.filter((height) => height > 0)), top);
    depth = lowest && fittedTop(lowest, depth);
    plot.begin({
      x: [0, end],
      y: [bottom ?? -depth, top],
      xLabel: time ?? "time",
      yLabel: label,
    });
    const marks = moments
      .filter(({ kind }) => kind === "change")
      .map(({ time }) => Math.round(plot.across(time)));
    const rules = [...new Set(marks)].map((x) => `M${x} ${plot.box.top}V${plot.box.bottom}`);
    plot.inside.add("path", { class: "live-changes", d: rules.join("") });
    pens.forEach((style, k) => {
      const points = moments.map(({ time }, place) => [time, rows[place][k]]);
      const kind = isRandom ? "live-line live-rough" : "live-line";
      plot.inside.add("path", { class: kind, style, d: plot.path(points) });
      const height = rows[rows.length - 1][k];
      if (experiment.started && height >= (bottom ?? -depth) && height <= top) {
        const place = { cx: plot.across(last.time), cy: plot.down(height), r: 0.28 * plot.size.em };
        plot.above.add("circle", { class: "live-tip", style, ...place });
      }
    });
    overlay?.draw(plot);
    plot.end();
  }

  return { plot, draw, element: element("div", { class: "live-view" }, plot.element, key) };
}
