// Three ways to rearrange real data by chance, each with the number that measures the result.

import { sum } from "./numerics.js";
import { formatted, listed } from "./text.js";

/**
 * What `LiveNullModel.description` writes.
 * @typedef {object} NullDescription
 * @property {"shams" | "spacing" | "overlap"} recipe
 * @property {string} axis
 * @property {string[]} names
 * @property {number[][]} rows
 * @property {import("./model.js").Input[]} inputs
 *
 * @typedef {[label: string, places: number[], shares?: number[]]} Dots
 * @typedef {{ score: number, dots: Dots[], words?: string }} Sample
 *
 * @typedef {object} Recipe
 * @property {[one: string, many: string]} noun
 * @property {string} measure
 * @property {number} batch How many samples the second button makes.
 * @property {boolean} [isExhaustive] Whether there are no more than that.
 * @property {number[]} ends Of the axis of the dots.
 * @property {number[]} range Of the scores.
 * @property {number} line Scores are counted on each side of this.
 * @property {Dots[]} real
 * @property {string} opening
 * @property {(random: () => number, index: number) => Sample} sample
 */

/** @param {number[]} values */
const meanOf = (values) => sum(values) / values.length;

/** @param {number[]} values */
function squaredDeviations(values) {
  const mean = meanOf(values);
  return sum(values.map((value) => (value - mean) ** 2));
}

/**
 * Welch's two-sided test. With t = √df tan θ, Student's density is proportional to cos^(df − 1) θ.
 * @param {number[][]} groups
 */
function welchP(groups) {
  const parts = groups.map((each) => squaredDeviations(each) / (each.length - 1) / each.length);
  const freedom = sum(parts) ** 2 / sum(parts.map((part, k) => part ** 2 / (groups[k].length - 1)));
  const t = Math.abs(meanOf(groups[0]) - meanOf(groups[1])) / Math.sqrt(sum(parts));
  const areaFrom = (/** @type {number} */ start) => {
    const step = (Math.PI / 2 - start) / 2000;
    const height = (/** @type {number} */ k) => Math.cos(start + (k + 0.5) * step) ** (freedom - 1);
    return step * sum(Array.from({ length: 2000 }, (_, k) => height(k)));
  };
  return areaFrom(Math.atan(t / Math.sqrt(freedom))) / areaFrom(0);
}

/**
 * Every split of the rows into halves. The first row stays in group A, so no split is made twice.
 * @param {NullDescription} description
 * @param {number[]} values
 * @returns {Recipe}
 */
function shamRecipe({ rows, names }, [isByPlot]) {
  const splits = Array.from({ length: 2 ** (rows.length - 1) }, (_, bits) =>
    rows.map((_, k) => ((2 * bits) >> k) & 1),
  ).filter((sides) => 2 * sum(sides) === rows.length);
  const units = rows.map((row) => (isByPlot ? [meanOf(row)] : row));
  return {
    noun: ["sham experiment", "sham experiments"],
    measure: "P-value",
    batch: splits.length,
    isExhaustive: true,
    ends: [Math.min(0, ...rows.flat()), Math.max(...rows.flat())],
    range: [0, 1],
    line: 0.05,
    real: [["controls", units.flat()]],
    opening: "These are the controls, before they are split.",
    sample(_, index) {
      const isIn = (/** @type {number} */ side, /** @type {number} */ k) =>
        splits[index][k] === side;
      const groups = [0, 1].map((side) => units.filter((_, k) => isIn(side, k)).flat());
      return {
        score: welchP(groups),
        dots: groups.map((group, side) => [`group ${"AB"[side]}`, group]),
        words: `Group A is plots ${listed(names.filter((_, k) => isIn(0, k)))}.`,
      };
    },
  };
}

/**
 * Log masses scattered between the real ends. Each gap first gets the least that the limit allows.
 * @param {NullDescription} description
 * @param {number[]} values
 * @returns {Recipe}
 */
function spacingRecipe({ rows, inputs }, [line, limit]) {
  const real = rows.flat().sort((a, b) => a - b);
  const [low, gaps, least] = [real[0], real.length - 1, Math.log1p(limit / 100)];
  const spare = real[gaps] - low - gaps * least;
  return {
    noun: ["community", "communities"],
    measure: "unevenness",
    batch: 10_000,
    ends: [low, real[gaps]],
    range: [0, inputs[0].high],
    line,
    real: [["real", real]],
    opening: "This is the real community.",
    sample(random) {
      const draws = [0, 1, ...real.slice(2).map(random)].sort((a, b) => a - b);
      const places = draws.map((draw, k) => low + k * least + spare * draw);
      return {
        score: squaredDeviations(places.slice(1).map((place, k) => place - places[k])) / gaps,
        dots: [
          ["real", real],
          ["random", places],
        ],
      };
    },
  };
}

/**
 * Pianka's index, averaged over all pairs of rows.
 * @param {number[][]} rows
 */
function meanOverlap(rows) {
  const lengths = rows.map((row) => Math.hypot(...row));
  const totals = rows[0].map((_, k) => sum(rows.map((row, i) => row[k] / lengths[i])));
  return (Math.hypot(...totals) ** 2 - rows.length) / (rows.length * (rows.length - 1));
}

/**
 * @param {number[]} row
 * @param {() => number} random
 */
function shuffledRow([...row], random) {
  for (let k = row.length - 1; k > 0; k--) {
    const other = Math.floor((k + 1) * random());
    [row[k], row[other]] = [row[other], row[k]];
  }
  return row;
}

/**
 * @param {NullDescription} description
 * @param {number[]} values
 * @returns {Recipe}
 */
function overlapRecipe({ rows, names, inputs }, [choice]) {
  const algorithm = inputs[0].options?.[choice];
  const redrawn = (/** @type {number[]} */ row, /** @type {() => number} */ random) => {
    if (algorithm === "RA3") return shuffledRow(row, random);
    if (algorithm === "RA2") return row.map((count) => count && 1 - random());
    const used = shuffledRow(row.filter(Boolean), random);
    return row.map((count) => count && Number(used.pop()));
  };
  const places = rows[0].map((_, k) => k + 1);
  /** @type {(table: number[][]) => Dots[]} */
  const dotsOf = (table) =>
    table.map((row, i) => [names[i], places, row.map((count) => count / sum(row))]);
  const line = meanOverlap(rows);
  return {
    noun: ["table", "tables"],
    measure: "mean overlap",
    batch: 1000,
    ends: [1, places.length],
    range: [Math.max(line - 0.2, 0), Math.min(line + 0.2, 1)],
    line,
    real: dotsOf(rows),
    opening: `This is the real table. The line marks its mean overlap, ${formatted(line)}.`,
    sample(random) {
      const table = rows.map((row) => redrawn(row, random));
      return { score: meanOverlap(table), dots: dotsOf(table) };
    },
  };
}

export const NULL_RECIPES = { shams: shamRecipe, spacing: spacingRecipe, overlap: overlapRecipe };
