// Densities through time over the counts of an experiment, and buttons that fit the model to them.

import { bestFit, densitiesAt, expectedCounts, plainMiss } from "./fitting.js";
import { poissonCount, poissonMiss, sumOfSquares } from "./fitting.js";
import { quantities } from "./model.js";
import { evenly } from "./numerics.js";
import { pen } from "./plot.js";
import { repeatButton } from "./repeats.js";
import { seriesView } from "./series-view.js";
import { button, element, formatted, write } from "./text.js";

/** @import { Count, Miss } from "./fitting.js" */
/** @import { Model, Settings } from "./model.js" */

const RECOUNTS = 12;
const REFIT_POINTS = 120;

/**
 * @param {import("./model.js").CountsSpec} spec
 * @param {import("./experiment.js").Experiment} experiment
 * @returns {import("./plot.js").View}
 */
export function countsView({ label, counts, fit: names, poisson }, experiment) {
  const { model } = experiment;
  const { colors } = model.description;
  const total = element("span");
  /** @type {Settings[]} */
  let refits = [];
  /** @type {number[][][]} */
  let refitLines = [];
  let linesEnd = 0;

  /** @param {number} end The last time on show. */
  function heights(end) {
    if (linesEnd !== end) {
      const clock = evenly(0, (linesEnd = end), REFIT_POINTS);
      refitLines = refits.flatMap((refit) => {
        const path = densitiesAt(model, refit, clock);
        return colors.map((_, i) => clock.map((time, k) => [time, path[k][i]]));
      });
    }
    return [
      ...counts.map(([, , count]) => count),
      ...refitLines.flat().map(([, height]) => height),
    ];
  }

  /** @param {import("./plot.js").Plot} plot */
  function draw(plot) {
    refitLines.forEach((points, k) => {
      const style = pen(colors[k % colors.length], 0);
      plot.inside.add("path", { class: "live-path live-rough", style, d: plot.path(points) });
    });
    const r = 0.25 * plot.size.em;
    for (const [time, species, count] of counts.filter(([time]) => time <= plot.x[1])) {
      const [x, y] = [plot.across(time) - r, plot.down(count) - r];
      const shape = { x, y, width: 2 * r, height: 2 * r, rx: species % 2 ? 0 : r };
      plot.above.add("rect", { class: "live-tip", style: pen(colors[species], 0), ...shape });
    }
    const { start, changes } = experiment.state;
    const misses = expectedCounts(model, start, counts).map((each, k) => each - counts[k][2]);
    write(total, changes.length ? "" : `Sum of squares: ${formatted(sumOfSquares(misses), 4)}`);
  }

  /** @param {Settings[]} fits */
  function showRefits(fits) {
    [refits, linesEnd] = [fits, 0];
    experiment.redraw();
  }

  /** @param {Miss} miss */
  function fit(miss) {
    const best = bestFit(model, experiment.settings, { counts, names, miss });
    const values = best.values.map((value, place) =>
      names.includes(model.inputs[place].name) ? Number(value.toPrecision(4)) : value,
    );
    experiment.load({ start: { ...best, values }, changes: [], now: null });
    showRefits([]);
  }

  function recounts() {
    const { settings } = experiment;
    const expected = expectedCounts(model, settings, counts);
    return {
      next() {
        /** @type {Count[]} */
        const again = counts.map(([time, i], k) => [time, i, poissonCount(expected[k])]);
        return bestFit(model, settings, { counts: again, names, miss: plainMiss });
      },
      report: (/** @type {Settings[]} */ fits) => (showRefits(fits), spreadOf(model, fits, names)),
    };
  }

  const leastSquares = button("Fit by least squares", () => fit(plainMiss));
  const poissonFit = poisson ? button("Poisson fit", () => fit(poissonMiss)) : "";
  const tools = element(
    "div",
    {},
    element("div", { class: "live-buttons" }, leastSquares, poissonFit, total),
    poisson ? repeatButton(`Count and fit ${RECOUNTS} more times`, RECOUNTS, recounts) : "",
  );
  const series = { label, top: null, bottom: null, species: [...colors.keys()] };
  return { ...seriesView({ kind: "series", ...series }, experiment, { heights, draw }), tools };
}

/**
 * The range of each fitted value that is on show, and every value of each readout.
 * @param {Model} model
 * @param {Settings[]} fits
 * @param {string[]} names
 */
function spreadOf(model, fits, names) {
  const { controls, readouts } = model.description;
  const ranges = names
    .filter((name) => controls.includes(name))
    .map((name) => {
      const place = model.place(name);
      const found = fits.map(({ values }) => values[place]);
      const [least, most] = [Math.min(...found), Math.max(...found)];
      const note = most < model.inputs[place].high ? "" : ", where the slider ends";
      return `${model.inputs[place].label}: from ${formatted(least, 2)} to ${formatted(most, 2)}${note}.`;
    });
  const read = quantities(readouts?.formulas ?? []);
  const rows = fits.map((fit) =>
    read(model.at(fit), fit.values.slice(0, model.populations.length)),
  );
  const lists = (readouts?.names ?? []).map((name, k) => {
    const sorted = rows.map((row) => row[k]).sort((a, b) => a - b);
    return `${name}: ${sorted.map((value) => formatted(value, 2)).join(", ")}.`;
  });
  return [`In ${fits.length} fits by least squares to new counts:`, ...ranges, ...lists].join("\n");
}
