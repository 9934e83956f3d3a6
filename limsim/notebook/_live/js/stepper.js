// Follows dN/dt = N * rates(N) in logarithms, so that no density turns negative.
//
// The rule is Hairer and Wanner's RODAS, of order 4. It is implicit, because the ends of a slider
// often make one population thousands of times faster than another.

import { clamp, largestSize, resolvent, times } from "./numerics.js";

/** @typedef {{ end: number, at: (time: number) => number[] }} Step The logarithms within a step. */

const LAST_STAGE = [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895];
const STAGE_POINTS = [
  [],
  [1.544],
  [0.9466785280815826, 0.2557011698983284],
  [3.314825187068521, 2.896124015972201, 0.9986419139977817],
  LAST_STAGE,
  [...LAST_STAGE, 1],
];
const STAGE_MEMORY = [
  [],
  [-5.6688],
  [-2.430093356833875, -0.2063599157091915],
  [-0.1073529058151375, -9.594562251023355, -20.47028614809616],
  [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616],
  [
    8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136,
    -6.058818238834054,
  ],
];
const WHOLE_STEP = [...LAST_STAGE, 1, 1];
const BETWEEN = [
  [
    10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568723,
    1.025137723295662,
  ],
  [
    -0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386,
    -6.594389125716872,
  ],
];
const DIAGONAL = 0.25;
const DIFFERENCE = 1e-7;

/**
 * @param {number[]} base
 * @param {number[]} weights
 * @param {number[][]} stages
 * @param {number} factor
 */
function combined(base, weights, stages, factor = 1) {
  const total = base.slice();
  for (let k = 0; k < weights.length; k++) {
    for (let i = 0; i < total.length; i++) total[i] += factor * weights[k] * stages[k][i];
  }
  return total;
}

/**
 * Yields each step, with time counted from 0; or null for an attempt that failed, so that the
 * caller can count the work. An absent species has the logarithm -Infinity, and keeps it.
 * @param {import("./model.js").Rates} rates
 * @param {number[]} logs
 * @param {number} longest
 * @param {number} tolerance
 * @returns {Generator<Step | null, never>}
 */
export function* stepsOf(rates, logs, longest, tolerance) {
  const zeros = logs.map(() => 0);
  const absent = logs.flatMap((log, i) => (log === -Infinity ? [i] : []));
  const change = (/** @type {number[]} */ at) => {
    const growth = rates(at.map((log) => Math.exp(log)));
    for (const i of absent) growth[i] = 0;
    return growth;
  };
  let time = 0;
  let length = Math.min(longest / 20, 0.05 / largestSize(change(logs)));
  for (;;) {
    const from = logs;
    const growth = change(from);
    const moved = from.map((_, j) =>
      change(from.map((log, i) => (i === j ? log + DIFFERENCE : log))),
    );
    const jacobian = growth.map((rate, i) => moved.map((other) => (other[i] - rate) / DIFFERENCE));
    const inverse = resolvent(jacobian, 1 / (DIAGONAL * length));
    /** @type {number[][]} */
    const stages = [];
    STAGE_POINTS.forEach((weights, k) => {
      const slope = k ? change(combined(from, weights, stages)) : growth;
      stages.push(times(inverse, combined(slope, STAGE_MEMORY[k], stages, 1 / length)));
    });
    const misses = stages[5].map((miss, i) => miss / Math.max(1, Math.abs(from[i]) / 1000));
    const error = largestSize(misses) / tolerance;
    if (error <= 1) {
      const [start, span] = [time, length];
      const [rise, bend, twist] = [WHOLE_STEP, ...BETWEEN].map((row) =>
        combined(zeros, row, stages),
      );
      const at = (/** @type {number} */ moment) => {
        const part = (moment - start) / span;
        return from.map(
          (log, i) => log + part * (rise[i] + (1 - part) * (bend[i] + part * twist[i])),
        );
      };
      time += length;
      logs = from.map((log, i) => log + rise[i]);
      yield { end: time, at };
    } else {
      yield null;
    }
    length = Math.min(longest, length * clamp(0.9 * error ** -0.25 || 0, 0.2, 6));
  }
}
