// The sums along a resource axis that give each consumer's intake, which cannot be traced.
// As in `Community.growth_rates`, each resource is at rest under its grazing pressure.

import { clamp, root } from "./numerics.js";

/**
 * Fills `stock` with the food that is left at each position, under the pressure there.
 * @typedef {(x: Float64Array, pressure: Float64Array, stock: Float64Array) => void} FoodLeft
 */

const CELLS_BY_A_DESERT = 3;
// Gauss's four points on 0 to 1 with their weights, squared so that they crowd towards 0.
const CROWDED_RULE = [
  [0.0694318442029737, 0.1739274225687269],
  [0.3300094782075719, 0.3260725774312731],
  [0.6699905217924281, 0.3260725774312731],
  [0.9305681557970262, 0.1739274225687269],
].map(([point, weight]) => ({ point: point * point, weight: 2 * point * weight }));

export class Grazing {
  #one = [0, 0, 0].map(() => new Float64Array(1));

  /**
   * @param {import("./axis.js").Axis} axis
   * @param {FoodLeft} foodLeft
   * @param {number[]} mortalities
   */
  constructor({ x, heights }, foodLeft, mortalities) {
    this.x = new Float64Array(x);
    this.heights = heights;
    this.foodLeft = foodLeft;
    this.mortalities = mortalities;
    this.widths = new Float64Array(
      x.map((here, k) => ((x[k + 1] ?? here) - (x[k - 1] ?? here)) / 2),
    );
    this.reaches = heights.map((diet) => [
      Math.max(diet.findIndex(Boolean), 0),
      diet.findLastIndex(Boolean),
    ]);
    this.pressure = new Float64Array(x.length);
    this.stock = new Float64Array(x.length);
    this.untouched = Math.max(...this.food(heights.map(() => 0)));
    const richest = x[this.stock.indexOf(this.untouched)];
    this.fatal = Math.exp(root((log) => this.#foodAt(richest, Math.exp(log)), -20, 20));
  }

  /**
   * The food at each point. The next call overwrites it.
   * @param {number[]} densities
   */
  food(densities) {
    const { pressure } = this;
    pressure.fill(0);
    for (let i = 0; i < densities.length; i++) {
      const [diet, density, last] = [this.heights[i], densities[i], this.reaches[i][1]];
      for (let k = this.reaches[i][0]; k <= last; k++) pressure[k] += density * diet[k];
    }
    this.foodLeft(this.x, pressure, this.stock);
    return this.stock;
  }

  /** @param {number[]} densities */
  rates(densities) {
    const stock = this.food(densities);
    const { widths } = this;
    const rates = [];
    for (let i = 0; i < densities.length; i++) {
      const [diet, last] = [this.heights[i], this.reaches[i][1]];
      let intake = 0;
      for (let k = this.reaches[i][0]; k <= last; k++) intake += diet[k] * stock[k] * widths[k];
      rates.push(intake - this.mortalities[i]);
    }
    for (let k = 1; k < stock.length; k++) {
      if (stock[k] > 0 === stock[k - 1] > 0) continue;
      if (stock[k] > 0) this.#mendEdge(rates, k - 1, 1);
      else this.#mendEdge(rates, k, -1);
    }
    return rates;
  }

  /**
   * @param {number} position
   * @param {number} pressure
   */
  #foodAt(position, pressure) {
    const one = this.#one;
    one[0][0] = position;
    one[1][0] = pressure;
    this.foodLeft(one[0], one[1], one[2]);
    return one[2][0];
  }

  /**
   * Food can fall vertically at the edge of a desert, which the trapezoid rule follows badly. So
   * the cells beside one are summed again, from the edge itself.
   * @param {number[]} rates
   * @param {number} dead The last point of the desert.
   * @param {number} way 1 or -1, towards the food.
   */
  #mendEdge(rates, dead, way) {
    const { x, heights, pressure, stock, fatal } = this;
    const rise = pressure[dead + way] - pressure[dead];
    if (!(pressure[dead] >= fatal && rise < 0)) return; // the axis has no food here to begin with
    for (let cell = 0; cell < CELLS_BY_A_DESERT; cell++) {
      const near = dead + cell * way;
      const far = near + way;
      // In a narrow oasis, each edge takes the cells of its own half.
      if (cell && !(stock[dead + 2 * cell * way] > 0 && stock[far + cell * way] > 0)) return;
      const edge = cell ? 0 : clamp((fatal - pressure[dead]) / rise, 0, 1);
      // The better rule less the trapezoid's, as weights for a diet's heights at the cell's ends.
      let atNear = -stock[near] / 2;
      let atFar = -stock[far] / 2;
      for (const { point, weight } of CROWDED_RULE) {
        const part = edge + (1 - edge) * point;
        const food = this.#foodAt(
          x[near],
          pressure[near] + part * (pressure[far] - pressure[near]),
        );
        atNear += (1 - part) * food * weight * (1 - edge);
        atFar += part * food * weight * (1 - edge);
      }
      const width = Math.abs(x[far] - x[near]);
      for (let i = 0; i < rates.length; i++) {
        rates[i] += (heights[i][near] * atNear + heights[i][far] * atFar) * width;
      }
    }
  }
}
