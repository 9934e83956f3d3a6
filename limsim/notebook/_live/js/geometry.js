// The geometry of any pair: isoclines, equilibria and separatrices.

import { NEGLIGIBLE, responses, restNear, stability } from "./equilibria.js";
import { evenly, root } from "./numerics.js";
import { stepsOf } from "./stepper.js";

/** @import { Rates } from "./model.js" */
/**
 * @typedef {number[][]} Line
 * @typedef {{ densities: number[], stability: import("./equilibria.js").Stability }} Equilibrium
 * @typedef {{ isoclines: Line[][], equilibria: Equilibrium[], separatrices: Line[] }} Geometry
 */

const PLANE_CELLS = 48;
const INFLOW = 1e50; // a per-capita rate beyond this is a steady inflow, divided among no one

/**
 * @param {Rates} rates
 * @param {number[]} corner The greatest density of each species.
 * @returns {Geometry}
 */
export function geometryOf(rates, corner) {
  // Cells shrink towards the axes, along which an isocline may run very close.
  const [xs, ys] = corner.map((top) => evenly(0, 1, PLANE_CELLS).map((part) => top * part ** 1.5));
  const grid = xs.map((x) => ys.map((y) => rates([x, y])));
  const isoclines = [0, 1].map((species) => isocline(rates, species, xs, ys, grid));
  const scale = Math.abs(rates(corner)[1]) + Math.abs(rates(corner.map((top) => top / 2))[1]);
  const inside = isoclines[0].flatMap((line) => crossings(rates, line, NEGLIGIBLE * scale));
  const alone = [0, 1].flatMap((species) =>
    isoclines[species]
      .flatMap((line) => [line[0], line[line.length - 1]])
      .filter((end) => !end[1 - species] && end[species]),
  );
  const onAxes = [[0, 0], ...alone].filter((point) => rates(point).every((rate) => rate < INFLOW));
  return {
    isoclines,
    equilibria: [...inside, ...onAxes].map((densities) => ({
      densities,
      stability: stability(rates, densities),
    })),
    separatrices: inside
      .map((point) => separatrix(rates, point, corner))
      .filter((line) => line.length),
  };
}

/**
 * The lines on which a species' rate is zero, by marching squares. Each point is exact.
 * @param {Rates} rates
 * @param {number} species
 * @param {number[]} xs
 * @param {number[]} ys
 * @param {number[][][]} grid
 * @returns {Line[]}
 */
function isocline(rates, species, xs, ys, grid) {
  /** @typedef {{ point: number[], links: Crossing[], seen?: boolean }} Crossing */
  /** @type {Map<number, Crossing>} */
  const found = new Map();
  /** @type {(i: number, j: number, up: number) => Crossing | undefined} */
  const onEdge = (i, j, up) => {
    if (grid[i][j][species] > 0 === grid[i + 1 - up][j + up][species] > 0) return undefined;
    const key = 2 * (i * ys.length + j) + up;
    if (!found.has(key)) {
      const at = (/** @type {number} */ z) => (up ? [xs[i], z] : [z, ys[j]]);
      const [low, high] = up ? [ys[j], ys[j + 1]] : [xs[i], xs[i + 1]];
      found.set(key, { point: at(root((z) => rates(at(z))[species], low, high)), links: [] });
    }
    return found.get(key);
  };
  for (let i = 0; i < PLANE_CELLS; i++) {
    for (let j = 0; j < PLANE_CELLS; j++) {
      const grows = grid[i][j][species] > 0;
      const isPlain =
        grid[i + 1][j][species] > 0 === grows &&
        grid[i][j + 1][species] > 0 === grows &&
        grid[i + 1][j + 1][species] > 0 === grows;
      if (isPlain) continue;
      const sides = [onEdge(i, j, 0), onEdge(i, j, 1), onEdge(i, j + 1, 0), onEdge(i + 1, j, 1)];
      const met = sides.filter((side) => side !== undefined);
      met.forEach((crossing, k) => crossing.links.push(met[k ^ 1]));
    }
  }
  const lines = [];
  // Open lines are walked from an end. Whatever is left is a loop.
  for (const first of [...found.values()].sort((a, b) => a.links.length - b.links.length)) {
    const line = [];
    for (
      let here = first.seen ? undefined : first;
      here;
      here = here.links.find((next) => !next.seen)
    ) {
      here.seen = true;
      line.push(here.point);
    }
    if (line.length) lines.push(first.links.length > 1 ? [...line, first.point] : line);
  }
  return lines;
}

/**
 * Where the second species' rate changes sign along the first's isocline.
 * @param {Rates} rates
 * @param {Line} line
 * @param {number} rounding
 */
function crossings(rates, line, rounding) {
  const clear = line.filter((point) => Math.abs(rates(point)[1]) > rounding);
  return clear.slice(1).flatMap((to, k) => {
    const from = clear[k];
    if (rates(from)[1] > 0 === rates(to)[1] > 0) return [];
    const spread = (/** @type {number} */ i) => Math.abs(to[i] - from[i]) / (to[i] + from[i]);
    const along = spread(0) > spread(1) ? 0 : 1;
    const onLine = (/** @type {number} */ z) => {
      const at = (/** @type {number} */ across) => (along ? [across, z] : [z, across]);
      return at(root((across) => rates(at(across))[0], from[1 - along], to[1 - along]));
    };
    const guess = onLine(root((z) => rates(onLine(z))[1], from[along], to[along]));
    // A rate can also change sign by a jump, and then there is no rest.
    const rest = restNear(rates, guess, 0.1);
    return rest ? [rest] : [];
  });
}

/**
 * The curve that rises through a saddle of two competitors, and divides their basins; otherwise none.
 * It is followed against the flow, because in that direction neighbouring paths close in on it.
 * @param {Rates} rates
 * @param {number[]} saddle
 * @param {number[]} corner
 * @returns {Line}
 */
function separatrix(rates, saddle, corner) {
  const [[a, b], [c, d]] = responses(rates, saddle);
  if (b >= 0 || c >= 0 || a * d - b * c >= -NEGLIGIBLE * b * c) return [];
  const fading = (a + d) / 2 - Math.sqrt((a - d) ** 2 / 4 + b * c);
  const direction = (a > d ? [-b, a - fading] : [d - fading, -c]).map(Math.abs);
  const [down, up] = [-1, 1].map((side) => {
    /** @type {Rates} */
    const heading = (densities) => {
      const speeds = rates(densities).map(Math.abs);
      return speeds.map((speed) => (side * speed) / (speeds[0] + speeds[1]));
    };
    const start = saddle.map(
      (N, i) => Math.log(N) + (side * 1e-4 * direction[i]) / (direction[0] + direction[1]),
    );
    const line = [];
    const steps = stepsOf(heading, start, 0.15, 1e-5);
    for (let tries = 0; tries < 400; tries++) {
      const step = steps.next().value;
      if (!step) continue;
      const point = step.at(step.end).map(Math.exp);
      line.push(point);
      if (point.some((N, i) => (side > 0 ? N > corner[i] : N < 1e-3 * saddle[i]))) break;
    }
    return line;
  });
  return [...down.reverse(), saddle, ...up];
}

/**
 * For each species, a density that takes in its carrying capacity, and the end of its rival's
 * isocline unless that is far beyond.
 * @param {Rates} rates
 */
export function reachOf(rates) {
  const ladder = evenly(-6, 9, 30).map((power) => 10 ** power);
  return [0, 1].map((species) => {
    const [own, rival] = [species, 1 - species].map((whose) => {
      const growth = (/** @type {number} */ N) => rates(species ? [0, N] : [N, 0])[whose];
      const k = ladder.findIndex(
        (N, rung) => rung > 0 && growth(N) <= 0 && growth(ladder[rung - 1]) > 0,
      );
      return k < 0 ? 0 : root(growth, ladder[k - 1], ladder[k]);
    });
    return rival < 2.5 * own || !own ? Math.max(own, rival) : own;
  });
}
