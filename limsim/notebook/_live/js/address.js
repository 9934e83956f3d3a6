// The simulator's whole state as an address. The format is in book/reference/live.md, and users
// store these, so it may only be added to.

import { KNOTS } from "./axis.js";
import { FOR_WHOLE_RUN, LAST_SAMPLE, MOST_CHANGES } from "./experiment.js";
import { SAMPLES } from "./run.js";
import { formatted, listed } from "./text.js";

/** @import { Change, Experiment, State } from "./experiment.js" */
/** @import { Model, Value } from "./model.js" */

export const LONGEST_ADDRESS = 200000;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

class BadAddress extends Error {}

/** @param {string} option */
function slug(option) {
  return option.replaceAll(" ", "-");
}

/** @param {string} text */
export function excerpt(text) {
  return `“${text.length > 30 ? `${text.slice(0, 30)}…` : text}”`;
}

/**
 * @param {string} name
 * @param {string} text
 * @param {number} low
 * @param {number} high
 */
function numberIn(name, text, low, high) {
  const value = text.length <= 40 && NUMBER.test(text) ? Number(text) : NaN;
  if (value >= low && value <= high) return value;
  const range = `${formatted(low, 6)} to ${formatted(high, 6)}`;
  throw new BadAddress(`${name} must be a number from ${range}, not ${excerpt(text)}`);
}

/**
 * @param {Model} model
 * @param {string} name
 * @param {string} text
 * @returns {Value}
 */
function valueOf(model, name, text) {
  if (model.dietNames.includes(name)) {
    const heights = text.split(",");
    if (text && heights.length !== KNOTS)
      throw new BadAddress(`${name} must have ${KNOTS} heights, not ${heights.length}`);
    return text ? heights.map((height) => numberIn(`each height of ${name}`, height, 0, 1)) : null;
  }
  const input = model.inputs[model.place(name)];
  if (!input) throw new BadAddress(`this model has no ${excerpt(name)}`);
  const options = input.options?.map(slug);
  if (options?.includes(text)) return options.indexOf(text);
  if (options)
    throw new BadAddress(`${name} must be one of ${listed(options)}, not ${excerpt(text)}`);
  const value = numberIn(name, text, input.low, input.high);
  if (name === "seed" && !Number.isInteger(value))
    throw new BadAddress(`seed must be a whole number, not ${excerpt(text)}`);
  return value;
}

/**
 * The state that an address holds. A field that is at fault is left out, and named.
 * @param {Model} model
 * @param {URLSearchParams} fields
 * @returns {{ state: State, faults: string[] }}
 */
export function readAddress(model, fields) {
  let start = model.first;
  /** @type {Change[]} */
  const changes = [];
  /** @type {number[]} */
  const moments = [];
  /** @type {Set<string>} */
  const faults = new Set();
  const attempt = (/** @type {() => void} */ read) => {
    try {
      read();
    } catch (error) {
      if (!(error instanceof BadAddress)) throw error;
      faults.add(error.message);
    }
  };
  for (const [name, text] of fields) {
    if (["model", "at", "now"].includes(name)) continue;
    attempt(() => (start = model.changed(start, name, valueOf(model, name, text))));
  }
  const interval = start.values[model.place("duration")] / SAMPLES;
  const sampleAt = (/** @type {string} */ name, /** @type {string} */ text) =>
    Math.round(numberIn(name, text, 0, interval * LAST_SAMPLE * (1 + 1e-9)) / interval);
  for (const text of fields.getAll("at")) {
    attempt(() => {
      const [time, name = "", ...rest] = text.split(",");
      if (changes.length >= MOST_CHANGES)
        throw new BadAddress(`a run can have ${formatted(MOST_CHANGES)} changes at most`);
      if (FOR_WHOLE_RUN.includes(name)) throw new BadAddress(`${name} cannot change during a run`);
      changes.push({
        sample: sampleAt("the time of a change", time),
        name,
        value: valueOf(model, name, rest.join()),
      });
    });
  }
  for (const text of fields.getAll("now")) attempt(() => moments.push(sampleAt("now", text)));
  changes.sort((a, b) => a.sample - b.sample);
  if (Number(moments.at(-1)) < Number(changes.at(-1)?.sample))
    faults.add("now must not be before the last change");
  const now = Math.max(moments.at(-1) ?? SAMPLES, changes.at(-1)?.sample ?? 0);
  return {
    state: { start, changes, now: moments.length || changes.length ? now : null },
    faults: [...faults],
  };
}

/**
 * @param {string} family
 * @param {Experiment} experiment
 */
export function writeAddress(family, { model, run, state: { start, changes, now } }) {
  const text = (/** @type {string} */ name, /** @type {Value} */ value) => {
    const options = model.inputs[model.place(name)]?.options;
    return options ? slug(options[Number(value)]) : String(value ?? "");
  };
  const timeOf = (/** @type {number} */ sample) => Number(run.timeOf(sample).toPrecision(10));
  return [
    `#model=${family}`,
    ...model.inputs.map(({ name }, k) => `${name}=${text(name, start.values[k])}`),
    ...model.dietNames.flatMap((name, k) => (start.drawn[k] ? [`${name}=${start.drawn[k]}`] : [])),
    ...changes.map(
      ({ sample, name, value }) => `at=${timeOf(sample)},${name},${text(name, value)}`,
    ),
    ...(now === null ? [] : [`now=${timeOf(now)}`]),
  ].join("&");
}
