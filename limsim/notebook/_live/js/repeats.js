// A button that repeats a random run many times, and the results of the last few presses.

import { endings } from "./drift.js";
import { compile } from "./model.js";
import { afterYears } from "./noise.js";
import { sum } from "./numerics.js";
import { button, element, formatted, listed, write } from "./text.js";

const REPEATS = 200;
const WEATHER_REPEATS = 10000;
const RESULTS_KEPT = 4;
// In generations for each individual. Identical species last this long in under one run in a million.
const LONGEST = 10;
const BUSY = 30; // milliseconds of work between chances for the page to respond

/**
 * @template Result
 * @param {string} name
 * @param {number} count
 * @param {() => { next: () => Result, report: (results: Result[]) => string }} prepare
 */
export function repeatButton(name, count, prepare) {
  const reports = element("div", { "aria-live": "polite" });
  /** @type {number | undefined} */
  let timer;

  function finish() {
    timer = void clearTimeout(timer);
    write(start, name);
  }

  const start = button(name, () => {
    if (timer !== undefined) return finish();
    const { next, report } = prepare();
    /** @type {Result[]} */
    const results = [];
    const work = () => {
      const until = performance.now() + BUSY;
      while (results.length < count && performance.now() < until) results.push(next());
      if (results.length < count) {
        write(start, `Stop (${results.length} of ${count} done)`);
        timer = setTimeout(work);
      } else {
        finish();
        reports.append(element("p", {}, report(results)));
        if (reports.children.length > RESULTS_KEPT) reports.firstChild?.remove();
      }
    };
    work();
  });
  return element("div", { class: "live-repeats" }, start, reports);
}

/**
 * @param {import("./model.js").Input[]} inputs
 * @param {string[]} names
 * @param {number[]} values
 */
export function describedValues(inputs, names, values) {
  const described = names.map((name) => {
    const place = inputs.findIndex((input) => input.name === name);
    const { label, unit = "", options } = inputs[place];
    const value = options?.[values[place]] ?? formatted(values[place], 4);
    return `${label}: ${value}${unit === "%" ? "" : " "}${unit}`;
  });
  return described.map((each) => `${each.trim()}.`).join(" ");
}

/** @param {import("./experiment.js").Experiment} experiment */
export function repeatedDrift(experiment) {
  const { model } = experiment;
  const [first, ...others] = model.inputs;
  const inputs = [{ ...first, label: `Starting share of ${first.label}` }, ...others];
  return repeatButton(`Run it ${REPEATS} times`, REPEATS, () => {
    const { settings } = experiment;
    const runs = endings(model, settings, Math.floor(Math.random() * 2 ** 31), LONGEST);
    const setUp = describedValues(inputs, model.description.controls, settings.values);
    return {
      next: () => runs.next().value,
      report: (ended) => `${setUp}\n${summary(model, ended)}`,
    };
  });
}

/**
 * @param {import("./model.js").Model} model
 * @param {{ winner: number | null, generations: number }[]} ended
 */
function summary({ populations }, ended) {
  const wins = populations.map(({ label }, species) => {
    const count = ended.filter(({ winner }) => winner === species).length;
    return `${label} won ${formatted((100 * count) / ended.length)}%`;
  });
  const open = ended.filter(({ winner }) => winner === null);
  const mean = sum(ended.map(({ generations }) => generations)) / ended.length;
  const lasting = open.length
    ? `In ${formatted((100 * open.length) / ended.length)}%, both species were still present after ${formatted(open[0].generations, 6)} generations.`
    : `On average, a species was lost after ${formatted(mean)} generations.`;
  return `Of ${ended.length} runs, ${listed(wins)}. ${lasting}`;
}

/**
 * @param {import("./experiment.js").Experiment} experiment
 * @param {import("./model.js").Quantities} averaged
 */
export function repeatedWeather(experiment, { names, formulas }) {
  const { model } = experiment;
  const measure = compile(formulas, "lowest", "growthSlope");
  const runs = formatted(WEATHER_REPEATS);
  return repeatButton(`Run it ${runs} times`, WEATHER_REPEATS, () => {
    const { settings } = experiment;
    const { rates } = model.at(settings);
    const years = Math.floor(settings.values[model.place("duration")]);
    const setUp = describedValues(model.inputs, model.description.controls, settings.values);
    return {
      next() {
        const seed = Math.floor(Math.random() * 2 ** 31);
        const path = [settings.values.slice(0, model.populations.length)];
        for (let from = 0; from < years; from++) {
          const when = { from, to: from + 1, seed };
          path.push(afterYears(rates, model.description.weather, path[from], when));
        }
        const series = model.populations.map((_, i) => path.map((densities) => densities[i]));
        const lowest = series.map((each) => each.reduce((a, b) => Math.min(a, b)));
        return measure(path[years], settings.values, lowest, series.map(growthSlope));
      },
      report(/** @type {number[][]} */ rows) {
        const means = names.map(
          (name, k) => `${name}: ${formatted(sum(rows.map((row) => row[k])) / rows.length)}.`,
        );
        return `${setUp}\nIn ${runs} runs:\n${means.join("\n")}`;
      },
    };
  });
}

/**
 * Of the regression of each year's log growth on the log density at its start.
 * @param {number[]} densities
 */
function growthSlope(densities) {
  const logs = densities.map(Math.log);
  const mean = sum(logs.slice(0, -1)) / (logs.length - 1);
  const levels = logs.slice(0, -1).map((log) => log - mean);
  const products = levels.map((level, t) => level * (logs[t + 1] - logs[t]));
  return sum(products) / sum(levels.map((level) => level ** 2));
}
