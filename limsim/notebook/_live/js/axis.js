// Diets along a resource axis, given by formulas or drawn by the reader, on a grid.

import { evenly, root, sum } from "./numerics.js";

/**
 * @typedef {object} DietFormulas
 * @property {number} low
 * @property {number} high
 * @property {(n: number[], p: number[]) => number[]} positions
 * @property {((n: number[], p: number[], x: number) => number)[]} diets
 *
 * @typedef {object} Axis
 * @property {number[]} x
 * @property {number[]} positions
 * @property {((x: number) => number)[]} diets
 * @property {Float64Array[]} heights Of each diet, at each of `x`.
 */

// A drawn diet has this many heights, over a stretch as long as the axis and centred on its position.
export const KNOTS = 61;
const GRID_CELLS = 480;
const GRID_CROWDING = 1.15;

/**
 * The height of a drawn diet, whose area is 1, at a distance from its position.
 * @param {number[]} knots
 * @param {number} width
 * @returns {(distance: number) => number}
 */
function drawnDiet(knots, width) {
  const spacing = width / (KNOTS - 1);
  const area = spacing * (sum(knots) - (knots[0] + knots[KNOTS - 1]) / 2) || 1;
  return (distance) => {
    const place = (distance + width / 2) / spacing;
    if (place < 0 || place > KNOTS - 1) return 0;
    const left = Math.min(Math.floor(place), KNOTS - 2);
    return (knots[left] + (place - left) * (knots[left + 1] - knots[left])) / area;
  };
}

/**
 * An efficient consumer lives on a sliver at each end of its diet, so points crowd towards those.
 * @param {DietFormulas} formulas
 * @param {((x: number) => number)[]} diets
 */
function gridFor({ low, high }, diets) {
  const cell = (high - low) / GRID_CELLS;
  // For the same reason, an endless diet is followed beyond the picture.
  const [before, after] = [-1, 1].map((way) => {
    let cells = 0;
    const isEaten = (/** @type {number} */ x) => diets.some((diet) => diet(x) > 1e-9);
    while (cells < GRID_CELLS && isEaten((way < 0 ? low : high) + way * cells * cell)) cells += 10;
    return cells;
  });
  const even = evenly(low - before * cell, high + after * cell, before + GRID_CELLS + after);
  const points = [...even];
  for (const diet of diets) {
    const eats = even.map((x) => diet(x) > 0);
    for (let k = 0; k < even.length - 1; k++) {
      if (eats[k] === eats[k + 1]) continue;
      const end = root(diet, even[k], even[k + 1]);
      const inwards = eats[k] ? -1 : 1;
      points.push(end);
      for (let gap = cell / 30; gap * (GRID_CROWDING - 1) < cell; gap *= GRID_CROWDING) {
        points.push(end + inwards * gap);
      }
    }
  }
  return points.sort((a, b) => a - b);
}

/**
 * @param {DietFormulas} formulas
 * @param {import("./model.js").Settings} settings
 * @returns {Axis}
 */
export function dietsAlong(formulas, { values, drawn }) {
  const positions = formulas.positions([], values);
  const diets = formulas.diets.map((formula, species) => {
    const knots = drawn[species];
    const shape = knots && drawnDiet(knots, formulas.high - formulas.low);
    return (/** @type {number} */ x) => {
      const distance = x - positions[species];
      return (shape ? shape(distance) : formula([], values, distance)) || 0;
    };
  });
  const x = gridFor(formulas, diets);
  return { x, positions, diets, heights: diets.map((diet) => new Float64Array(x.map(diet))) };
}
