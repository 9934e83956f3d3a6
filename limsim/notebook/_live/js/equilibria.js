// Finding a state of rest near a guess, and saying whether it is stable.

import { largestSize, product, resolvent, sum, times } from "./numerics.js";

/** @import { Rates } from "./model.js" */
/** @typedef {"stable" | "unstable" | "neutral"} Stability */

// Differences give slopes to about 1e-11, so a relative rate below this counts as zero.
export const NEGLIGIBLE = 1e-9;

/**
 * Entry (i, j) is the derivative of i's per-capita rate by the logarithm of j's density.
 * @param {Rates} rates
 * @param {number[]} densities
 */
export function responses(rates, densities) {
  const step = 1e-5;
  const here = rates(densities);
  const columns = densities.map((_, j) => {
    const [above, below] = [step, -step].map((part) =>
      rates(densities.map((N, i) => (i === j ? N * (1 + part) : N))).map(
        (rate, i) => (rate - here[i]) / part,
      ),
    );
    // Where the two sides disagree, the steeper has crossed a jump.
    const [up, down] = [above, below].map(largestSize);
    if (largestSize(above.map((slope, i) => slope - below[i])) > 0.1 * (up + down))
      return up < down ? above : below;
    return above.map((slope, i) => (slope + below[i]) / 2);
  });
  return densities.map((_, i) => columns.map((column) => column[i]));
}

/** @param {number[]} densities */
function living(densities) {
  return densities.flatMap((density, i) => (density > 0 ? [i] : []));
}

/**
 * The equilibrium with the same species present, by Newton's method; null if there is none within
 * a relative distance of `reach`.
 * @param {Rates} rates
 * @param {number[]} guess
 * @param {number} reach
 */
export function restNear(rates, guess, reach) {
  const present = living(guess);
  const rest = [...guess];
  let steps = [Infinity];
  for (let round = 0; round < 20; round++) {
    const all = responses(rates, rest);
    const growth = rates(rest);
    const scales = present.map((i) => sum(all[i].map(Math.abs)) + 1e-300);
    const misses = present.map((i, k) => growth[i] / scales[k]);
    if (largestSize(misses) < NEGLIGIBLE / 100) return rest;
    const matrix = present.map((i, k) => present.map((j) => all[i][j] / scales[k]));
    // The shift keeps the step finite on a line of equilibria.
    steps = times(resolvent(matrix, NEGLIGIBLE), misses);
    steps.forEach((step, k) => (rest[present[k]] *= Math.exp(step)));
    if (!present.every((i) => Math.abs(Math.log(rest[i] / guess[i])) <= reach)) return null;
  }
  // Sums on a grid have tiny jumps, across which the method can step to and fro.
  return largestSize(steps) < 2e-3 ? rest : null;
}

/**
 * A number near the greatest real part of an eigenvalue, over the matrix's size, and of its sign.
 * Cayley's transform maps the left half plane into the unit circle, so its powers shrink just when
 * every disturbance fades.
 * @param {number[][]} matrix
 */
function fastestGrowth(matrix) {
  const shift = 2 * matrix.length * largestSize(matrix.flat());
  if (!shift) return 0;
  let power = resolvent(matrix, shift).map((row, i) =>
    row.map((entry, j) => 2 * shift * entry - Number(i === j)),
  );
  let growth = 0;
  for (let squarings = 0; squarings < 48; squarings++) {
    const size = largestSize(power.flat());
    growth += Math.log(size) / 2 ** squarings;
    const scaled = power.map((row) => row.map((entry) => entry / size));
    power = product(scaled, scaled);
  }
  return growth;
}

/**
 * What a small disturbance of an equilibrium does. `invaders` are the absent species that count.
 * @param {Rates} rates
 * @param {number[]} rest
 * @param {number[]} invaders
 * @returns {Stability}
 */
export function stability(rates, rest, invaders = [...rest.keys()]) {
  const present = living(rest);
  const all = responses(rates, rest);
  const growth = rates(rest);
  const fastest = Math.max(
    present.length ? fastestGrowth(present.map((i) => present.map((j) => all[i][j]))) : -1,
    ...invaders
      .filter((i) => !rest[i])
      .map((i) => growth[i] / (sum(all[i].map(Math.abs)) + 1e-300)),
  );
  if (Math.abs(fastest) < NEGLIGIBLE) return "neutral";
  return fastest < 0 ? "stable" : "unstable";
}
