// Diets along the resource axis, over the food that they leave. A diet can be dragged, or drawn.

import { Handle, solveFor } from "./handle.js";
import { largestSize } from "./numerics.js";
import { Pencil } from "./pencil.js";
import { Plot, pen } from "./plot.js";
import { element } from "./text.js";

/** @import { Axis } from "./axis.js" */

const FOOD_COLOR = "#009E73";

/**
 * @param {import("./model.js").AxisSpec} spec
 * @param {import("./experiment.js").Experiment} experiment
 * @returns {import("./plot.js").View}
 */
export function axisView(spec, experiment) {
  const { model } = experiment;
  const { colors, dashes } = model.description;
  const hasFood = Boolean(spec.food);
  const plot = new Plot(
    `Diets along ${spec.label}${hasFood ? ", and the food that they leave" : ""}`,
  );
  const pencil = spec.draw ? new Pencil(plot, experiment, spec) : null;
  const handles = spec.drag.map(([name], species) => {
    if (!name) return null;
    const look = {
      label: `Diet of ${model.populations[species].label}`,
      color: colors[species],
      kind: "live-grip live-sideways",
    };
    return new Handle(plot, experiment, look, ([x]) => {
      const shift = x - peaks[species][0];
      const wanted = positions[species] + shift;
      solveFor(
        experiment,
        name,
        ({ values }) => Number(model.axis?.positions([], values)[species]) - wanted,
      );
    });
  });
  let [peaks, positions, tallest] = [[[0, 0]], [0], 0];

  function draw() {
    const { dynamics, last } = experiment.run;
    const axis = /** @type {Axis} */ (dynamics.axis);
    const { x, heights } = axis;
    const top = dynamics.grazing?.untouched || 1;
    if (!pencil?.isDown) tallest = largestSize(heights.map((diet) => Math.max(...diet))) || 1;
    const scale = (0.92 * top) / tallest;
    const xLabel = spec.label;
    plot.begin({
      x: [spec.low, spec.high],
      y: [0, top],
      xLabel,
      yLabel: hasFood ? "food left" : "rate of use",
      bare: !hasFood,
      headroom: 1.7,
    });
    const shade = (/** @type {number[][]} */ points) =>
      `${plot.path([[points[0][0], 0], ...points, [points[points.length - 1][0], 0]])}Z`;
    if (dynamics.grazing) {
      const food = dynamics.grazing.food(last.densities);
      plot.inside.add("path", {
        class: "live-food",
        style: `--pen: ${FOOD_COLOR}`,
        d: shade(x.map((at, k) => [at, food[k]])),
      });
      plot.above.add("path", {
        class: "live-extinct",
        d: plot.path(x.map((at, k) => [at, food[k] || at < spec.low || at > spec.high ? NaN : 0])),
      });
    }
    positions = axis.positions;
    peaks = heights.map((diet, species) => {
      const points = (pencil?.draft(species) ?? x.map((at, k) => [at, diet[k]])).map(
        ([at, height]) => [at, scale * height],
      );
      const style = pen(colors[species], dashes[species]);
      if (!hasFood) plot.inside.add("path", { class: "live-diet", style, d: shade(points) });
      const kind = last.densities[species] ? "live-line" : "live-line live-absent";
      const isUsed = (/** @type {number} */ k) => points[k]?.[1] > 1e-4 * top;
      const used = points.map((point, k) => ([k - 1, k, k + 1].some(isUsed) ? point : [NaN, NaN]));
      plot.inside.add("path", { class: kind, style, d: plot.path(used) });
      // A diet's own position, if that is its top, so that its handle does not jitter with the grid.
      const middle = [positions[species], scale * axis.diets[species](positions[species])];
      return points.reduce((best, point) => (point[1] > best[1] ? point : best), middle);
    });
    nameDiets(plot, peaks, model);
    pencil?.draw(scale);
    plot.end();
    handles.forEach((handle, species) =>
      handle?.place(pencil?.isChosen ? undefined : peaks[species]),
    );
  }

  return {
    plot,
    draw,
    element: element("div", { class: "live-view live-wide" }, plot.element, pencil?.element ?? ""),
  };
}

/**
 * Each name stands above its diet's peak, pushed aside as little as keeps the names apart.
 * @param {Plot} plot
 * @param {number[][]} peaks
 * @param {import("./model.js").Model} model
 */
function nameDiets(plot, peaks, { populations, description }) {
  const { em } = plot.size;
  const names = peaks
    .map(([x], species) => ({
      species,
      x: plot.across(x),
      half: em * (0.32 * populations[species].label.length + 0.3),
    }))
    .sort((a, b) => a.x - b.x);
  for (let round = 0; round < 10; round++) {
    names.slice(1).forEach((right, k) => {
      const push = Math.max(names[k].half + right.half - (right.x - names[k].x), 0) / 2;
      names[k].x -= push;
      right.x += push;
    });
  }
  for (const { species, x } of names) {
    const style = `--pen: ${description.colors[species]}`;
    plot.above.add("text", { class: "live-name", style, x, y: em }, populations[species].label);
  }
}
