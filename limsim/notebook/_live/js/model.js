// A model as Python describes it, and the growth rates that it has at given settings.

import { dietsAlong } from "./axis.js";
import { responses } from "./equilibria.js";
import { Grazing } from "./grazing.js";

/**
 * A slider, or with `options` a choice. `unused` names the parameters that each option ignores.
 * @typedef {object} Input
 * @property {string} name
 * @property {string} label
 * @property {number} value
 * @property {number} low
 * @property {number} high
 * @property {number} step
 * @property {boolean} [log]
 * @property {string} [unit]
 * @property {boolean} [isTrait]
 * @property {string | null} [of] The population that has this trait.
 * @property {string[]} [options]
 * @property {string[][]} [unused]
 */

/**
 * @typedef {{ names: string[], formulas: string[] }} Quantities
 * @typedef {{ kind: "series", label: string, top: number | null, bottom: number | null,
 *   species?: number[], colors?: (string | null)[] }
 *   & Partial<Quantities>} SeriesSpec
 * @typedef {{ kind: "counts", label: string, counts: import("./fitting.js").Count[],
 *   fit: string[], poisson: boolean }} CountsSpec
 * @typedef {{ kind: "plane", largest: number[] | null, drag: string[][] }} PlaneSpec
 * @typedef {{ kind: "axis", label: string, low: number, high: number, positions: string[],
 *   diets: string[], drag: string[][], draw: boolean, food?: string, mortalities?: string[] }} AxisSpec
 * @typedef {{ kind: "map", names: string[], outcomes: string[][], formula: string,
 *   lines: number[][], coordinates: string[] }} MapSpec A line is a species and a number of points.
 * @typedef {{ kind: "graph", across: [string, number, number], up: [string, number, number],
 *   dots: number[], coordinates: string[] } & Quantities} GraphSpec
 * @typedef {{ kind: "patches", destroyed: string | null }} PatchesSpec
 * @typedef {[width: number, height: number, path: string]} Silhouette
 */

/**
 * What `LiveModel.description` writes. A formula is JavaScript in the densities `n` and the values `p`.
 * @typedef {object} Description
 * @property {string} alt
 * @property {string | null} time The unit of time.
 * @property {string[]} colors One for each population.
 * @property {number[]} dashes The number of each one's pattern.
 * @property {string[]} spareColors
 * @property {Input[]} inputs The populations, the parameters, the duration, and any seed.
 * @property {string[]} controls The inputs that are not folded.
 * @property {string[] | null} rates None if they are sums along the axis.
 * @property {(SeriesSpec | CountsSpec | PlaneSpec | AxisSpec | MapSpec | GraphSpec | PatchesSpec
 *   | { kind: "individuals" })[]} views
 * @property {(Silhouette | null)[]} silhouettes One for each population.
 * @property {string[] | null} noise
 * @property {string | null} drift The name of the community's size. The rates are then offspring.
 * @property {number} weather The draws made each year. With any, the rates are next year's densities.
 * @property {Quantities | null} repeats What to average over many runs with weather.
 * @property {boolean} isFresh Whether each visit has a seed of its own.
 * @property {boolean} waits Whether it opens at time 0, and not with a whole run.
 * @property {Quantities | null} readouts
 * @property {[string, [string, number][]][]} examples
 */

/**
 * Settings are never changed in place, so anything made from them can be kept until they differ.
 * @typedef {{ values: number[], drawn: (number[] | null)[] }} Settings
 * @typedef {number | number[] | null} Value A number, or a drawn diet, or none drawn.
 * @typedef {(densities: number[], weather?: number[]) => number[]} Rates
 * @typedef {object} Dynamics
 * @property {Settings} settings
 * @property {Rates} rates
 * @property {import("./axis.js").Axis | null} axis
 * @property {Grazing | null} grazing
 * @property {number[] | null} noise The intensity, the longest step and the correlation.
 */

// Stands for a density of 0, so that a formula such as 0/N takes its limit.
const RAREST = 1e-100;

/**
 * Formulas come from the build alone. Nothing that a reader or an address says gets into one.
 * @param {string | string[]} formulas
 * @param {...string} extras
 * @returns {(n: number[], p: number[], ...extras: any[]) => any}
 */
export function compile(formulas, ...extras) {
  const body = Array.isArray(formulas) ? `[${formulas}]` : formulas;
  return /** @type {any} */ (new Function("n", "p", ...extras, `return ${body};`));
}

/**
 * The food's formula inside its loop, since a call for each point would cost more than the formula.
 * @param {string} formula
 * @returns {(p: number[], x: Float64Array, pressure: Float64Array, stock: Float64Array) => void}
 */
function compileFood(formula) {
  const each = `const x = xs[k], pressure = pressures[k]; stock[k] = ${formula};`;
  const loop = `for (let k = 0; k < xs.length; k++) { ${each} }`;
  return /** @type {any} */ (new Function("p", "xs", "pressures", "stock", loop));
}

export class Model {
  /** @param {Description} description */
  constructor(description) {
    const { inputs, colors, rates, noise, views } = description;
    this.description = description;
    this.inputs = inputs;
    this.populations = inputs.slice(0, colors.length);
    this.rates = compile(rates ?? [], "weather");
    this.noise = noise && compile(noise);
    this.isRandom = Boolean(noise || description.drift || description.weather);
    const axis = views.find((view) => view.kind === "axis");
    this.axis = axis && {
      low: axis.low,
      high: axis.high,
      positions: compile(axis.positions),
      diets: axis.diets.map((diet) => compile(diet, "x")),
      food: axis.food ? compileFood(axis.food) : null,
      mortalities: compile(axis.mortalities ?? []),
    };
    this.dietNames = axis?.draw ? colors.map((_, species) => `diet${species + 1}`) : [];
    /** @type {Settings} */
    this.first = { values: inputs.map(({ value }) => value), drawn: colors.map(() => null) };
  }

  /** @param {string} name */
  place(name) {
    return this.inputs.findIndex((input) => input.name === name);
  }

  /**
   * Whether this is a trait of a population that has gone.
   * @param {number} species
   * @param {number[]} densities
   */
  isOrphan(species, densities) {
    const owner = this.place(this.populations[species].of ?? "");
    return owner >= 0 && densities[owner] < 1e-4 * this.populations[owner].high;
  }

  /**
   * The trait of a lost species has no value, so it is given as NaN.
   * @param {number[]} densities
   */
  withoutOrphans(densities) {
    return densities.map((density, i) => (this.isOrphan(i, densities) ? NaN : density));
  }

  /**
   * @param {Settings} settings
   * @param {string} name
   * @param {Value} value
   * @returns {Settings}
   */
  changed({ values, drawn }, name, value) {
    if (typeof value === "number") {
      const place = this.place(name);
      return { values: values.map((old, k) => (k === place ? value : old)), drawn };
    }
    return { values, drawn: drawn.map((old, k) => (this.dietNames[k] === name ? value : old)) };
  }

  /**
   * @param {Settings} settings
   * @returns {Dynamics}
   */
  at(settings) {
    const { values } = settings;
    const axis = this.axis ? dietsAlong(this.axis, settings) : null;
    const grazing =
      axis && this.axis?.food
        ? new Grazing(axis, this.axis.food.bind(null, values), this.axis.mortalities([], values))
        : null;
    const formula = this.rates;
    return {
      settings,
      axis,
      grazing,
      rates: grazing
        ? (densities) => grazing.rates(densities)
        : (densities, weather) => formula(notQuiteZero(densities), values, weather),
      noise: this.noise ? this.noise([], values) : null,
    };
  }
}

/** @param {number[]} densities */
export function notQuiteZero(densities) {
  for (let i = 0; i < densities.length; i++) {
    if (densities[i] < RAREST) return densities.map((density) => Math.max(density, RAREST));
  }
  return densities;
}

/**
 * An author's own quantities, as a function of the model and its densities.
 * @param {string[]} formulas
 * @returns {(dynamics: Dynamics, densities: number[]) => number[]}
 */
export function quantities(formulas) {
  const formula = compile(formulas, "slopes");
  const wantsSlopes = `${formulas}`.includes("slopes[");
  return ({ rates, settings }, densities) => {
    const slopes =
      wantsSlopes &&
      responses(rates, densities).map((row) => row.map((each, j) => each / densities[j]));
    return formula(notQuiteZero(densities), settings.values, slopes);
  };
}
