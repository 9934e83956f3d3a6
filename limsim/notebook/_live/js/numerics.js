// Small numerical tools that know no model.

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export function clamp(value, low, high) {
  return Math.min(high, Math.max(low, value));
}

/** @param {number[]} values */
export function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

/** @param {number[]} values */
export function largestSize(values) {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/**
 * The ends of `parts` equal parts of a range.
 * @param {number} low
 * @param {number} high
 * @param {number} parts
 */
export function evenly(low, high, parts) {
  return Array.from({ length: parts + 1 }, (_, k) => low + ((high - low) * k) / parts);
}

/**
 * Where `f` stops or starts being positive; if it does neither, the end at which it is nearer 0.
 * @param {(x: number) => number} f
 * @param {number} low
 * @param {number} high
 */
export function root(f, low, high) {
  let [first, last] = [f(low), f(high)];
  if (first > 0 === last > 0) return Math.abs(first) < Math.abs(last) ? low : high;
  const enough = 1e-12 * Math.min(Math.abs(first), Math.abs(last));
  for (let round = 0; round < 52; round++) {
    // A few secants settle a smooth function. Halving settles any.
    const secant = first / (first - last);
    const middle =
      low + (high - low) * (round < 8 && secant > 1e-9 && secant < 1 - 1e-9 ? secant : 0.5);
    const value = f(middle);
    if (Math.abs(value) < enough) return middle;
    if (value > 0 === first > 0) [low, first] = [middle, value];
    else [high, last] = [middle, value];
  }
  return (low + high) / 2;
}

/**
 * @param {number[][]} matrix
 * @param {number[]} vector
 */
export function times(matrix, vector) {
  return matrix.map((row) => row.reduce((total, entry, j) => total + entry * vector[j], 0));
}

/**
 * @param {number[][]} left
 * @param {number[][]} right
 */
export function product(left, right) {
  return left.map((row) => row.map((_, j) => sum(row.map((entry, k) => entry * right[k][j]))));
}

/**
 * The inverse of `shift * I - matrix`, by Gauss and Jordan's elimination.
 * @param {number[][]} matrix
 * @param {number} shift
 */
export function resolvent(matrix, shift) {
  const size = matrix.length;
  const rows = matrix.map((row, i) => {
    const both = new Array(2 * size).fill(0);
    for (let j = 0; j < size; j++) both[j] = -row[j];
    both[i] += shift;
    both[size + i] = 1;
    return both;
  });
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k; i < size; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) best = i;
    [rows[k], rows[best]] = [rows[best], rows[k]];
    const pivot = rows[k][k];
    for (let j = 0; j < 2 * size; j++) rows[k][j] /= pivot;
    for (let i = 0; i < size; i++) {
      const factor = i === k ? 0 : rows[i][k];
      for (let j = 0; j < 2 * size; j++) rows[i][j] -= factor * rows[k][j];
    }
  }
  return rows.map((row) => row.slice(size));
}
