// Fitting a model's path to counts, within the ranges of its sliders.

import { clamp, resolvent, sum, times } from "./numerics.js";
import { stepsOf } from "./stepper.js";

/** @import { Model, Settings } from "./model.js" */
/**
 * @typedef {[time: number, species: number, count: number]} Count
 * @typedef {(expected: number, counted: number) => number} Miss
 */

const MOST_ROUNDS = 300;
const MOST_FITTING_STEPS = 2000;
const FITTING_DIFFERENCE = 1e-5; // of a value, for its slopes
const NO_GAIN = 1e-9; // of the sum of squares

/** @type {Miss} */
export const plainMiss = (expected, counted) => expected - counted;

/**
 * Its squares add up to -2 times the Poisson log-likelihood, plus a constant.
 * @type {Miss}
 */
export const poissonMiss = (expected, counted) => {
  const half = expected - counted + (counted && counted * Math.log(counted / expected));
  return Math.sign(expected - counted) * Math.sqrt(2 * Math.abs(half));
};

/**
 * The densities at each of some rising times. They are NaN where the path cannot be followed.
 * @param {Model} model
 * @param {Settings} settings
 * @param {number[]} clock
 */
export function densitiesAt(model, settings, clock) {
  const logs = settings.values.slice(0, model.populations.length).map(Math.log);
  const steps = stepsOf(model.at(settings).rates, logs, clock[clock.length - 1] / 10, 3e-7);
  /** @type {import("./stepper.js").Step} */
  let step = { end: 0, at: () => logs };
  let tries = 0;
  return clock.map((time) => {
    while (step.end < time && tries++ < MOST_FITTING_STEPS) step = steps.next().value ?? step;
    return step.end < time ? logs.map(() => NaN) : step.at(time).map(Math.exp);
  });
}

/**
 * What the model expects in place of each count.
 * @param {Model} model
 * @param {Settings} settings
 * @param {Count[]} counts In order of time.
 */
export function expectedCounts(model, settings, counts) {
  const clock = counts.map(([time]) => time);
  return densitiesAt(model, settings, clock).map((densities, k) => densities[counts[k][1]]);
}

/** @param {number[]} misses */
export function sumOfSquares(misses) {
  return sum(misses.map((miss) => miss ** 2));
}

/**
 * The settings whose path is nearest to the counts. One search starts from the reader's values and
 * one from the author's, since a poor start can end on a poor fit.
 * @param {Model} model
 * @param {Settings} settings
 * @param {{ counts: Count[], names: string[], miss: Miss }} problem
 * @returns {Settings}
 */
export function bestFit(model, settings, { counts, names, miss }) {
  const places = names.map((name) => model.place(name));
  const settingsOf = (/** @type {number[]} */ values) =>
    names.reduce((sofar, name, k) => model.changed(sofar, name, values[k]), settings);
  const missesOf = (/** @type {number[]} */ values) =>
    expectedCounts(model, settingsOf(values), counts).map((each, k) => miss(each, counts[k][2]));
  const ranges = places.map((place) => model.inputs[place]);
  const [own, usual] = [settings, model.first].map(({ values }) => {
    const start = places.map((place) => values[place]);
    return descended(missesOf, start, ranges);
  });
  return settingsOf((own.cost < usual.cost ? own : usual).values);
}

/**
 * Levenberg and Marquardt's search. A value that presses on an end of its range is held there.
 * @param {(values: number[]) => number[]} missesOf
 * @param {number[]} values
 * @param {import("./model.js").Input[]} ranges
 */
function descended(missesOf, values, ranges) {
  const dot = (/** @type {number[]} */ a, /** @type {number[]} */ b) => times([a], b)[0];
  let misses = missesOf(values);
  let [cost, damping] = [sumOfSquares(misses), 1];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const [from, before] = [values, cost];
    const slopes = from.map((value, j) => {
      const { low, high, step } = ranges[j];
      const change = FITTING_DIFFERENCE * (Math.abs(value) + step);
      const moved = missesOf(from.map((each, k) => (k === j ? each + change : each)));
      const column = moved.map((miss, k) => (miss - misses[k]) / change);
      const isHeld = dot(column, misses) > 0 ? value <= low : value >= high;
      return isHeld ? column.map(() => 0) : column;
    });
    const sizes = slopes.map((column) => Math.hypot(...column) || 1);
    const scaled = slopes.map((column, j) => column.map((slope) => slope / sizes[j]));
    const curvature = scaled.map((a) => scaled.map((b) => -dot(a, b)));
    const uphill = times(scaled, misses);
    for (; damping < 1e8 && values === from; damping *= values === from ? 3 : 0.2) {
      const tried = times(resolvent(curvature, damping), uphill).map((move, j) =>
        clamp(from[j] - move / sizes[j], ranges[j].low, ranges[j].high),
      );
      const found = missesOf(tried);
      if (sumOfSquares(found) < cost) [values, misses, cost] = [tried, found, sumOfSquares(found)];
    }
    if (!(before - cost > NO_GAIN * cost)) break;
  }
  return { values, cost: Number.isNaN(cost) ? Infinity : cost };
}

/**
 * A count from the Poisson distribution: the arrivals within `mean`, at random intervals of mean 1.
 * @param {number} mean
 */
export function poissonCount(mean) {
  let count = 0;
  for (let left = mean; (left += Math.log(1 - Math.random())) > 0;) count++;
  return count;
}
