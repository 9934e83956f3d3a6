// One live model on a page: its views, controls and status line, and the loop that redraws them.

import { axisView } from "./axis-view.js";
import { clockButtons, exampleMenu, inputRows, populationKey } from "./controls.js";
import { countsView } from "./counts-view.js";
import { graphView } from "./graph-view.js";
import { individualsView, patchesView } from "./grid-views.js";
import { mapView } from "./map-view.js";
import { quantities } from "./model.js";
import { planeView } from "./plane-view.js";
import { repeatedDrift, repeatedWeather } from "./repeats.js";
import { seriesView } from "./series-view.js";
import { statusOf } from "./status.js";
import { element, setChanged, write } from "./text.js";

/** @import { Experiment } from "./experiment.js" */

// A new kind of view needs an entry here, and a class in _views.py that describes it.
/** @type {Record<string, (spec: any, experiment: Experiment) => import("./plot.js").View>} */
const VIEWS = {
  series: seriesView,
  counts: countsView,
  plane: planeView,
  axis: axisView,
  map: mapView,
  graph: graphView,
  individuals: individualsView,
  patches: patchesView,
};
const STATUS_PAUSE = 250; // milliseconds between readings while time runs

/**
 * @param {Experiment} experiment
 * @param {boolean} isUnfolded Whether the further controls are open at first.
 * @returns {{ element: HTMLElement, complain: (message: string) => void }}
 */
export function widget(experiment, isUnfolded = false) {
  const { description, inputs } = experiment.model;
  const alert = element("p", { role: "alert", class: "live-alert" });
  const status = element("p", { role: "status", class: "live-status" });
  const complain = (/** @type {string} */ message) => write(alert, message);
  const views = description.views.map((spec) => VIEWS[spec.kind](spec, experiment));
  const readouts = description.readouts && quantities(description.readouts.formulas);

  const shown = description.controls.map((name) => inputs[experiment.model.place(name)]);
  const remainder = description.drift ? inputs[1] : null; // the second species has the other places
  const folded = inputRows(
    experiment,
    inputs.filter((input) => !shown.includes(input) && input !== remainder),
    complain,
  );
  const fold = element("details", {}, element("summary", {}, "More controls"), folded.element);
  fold.open = isUnfolded;
  const above = description.examples.length ? [exampleMenu(experiment)] : [];
  const below = [
    populationKey(experiment),
    inputRows(experiment, shown, complain),
    clockButtons(experiment),
  ];
  const layout = description.views.map(({ kind }) => `live-with-${kind}`).join(" ");
  const whole = element(
    "div",
    { class: "live-model" },
    ...above.map((control) => control.element),
    alert,
    element("div", { class: `live-views ${layout}` }, ...views.map((view) => view.element)),
    ...below.map((control) => control.element),
    ...views.map((view) => view.tools ?? ""),
    status,
    description.drift ? repeatedDrift(experiment) : "",
    description.repeats ? repeatedWeather(experiment, description.repeats) : "",
    fold,
  );

  let lastStatus = -Infinity;
  function draw() {
    for (const view of views) if (view.plot.size.width) view.draw();
    for (const control of [...above, ...below, folded]) control.update();
    // A screen reader hears the line when the run pauses, and not four times a second.
    setChanged(status, "aria-live", experiment.playing ? "off" : "polite");
    if (experiment.playing && performance.now() - lastStatus < STATUS_PAUSE) return;
    lastStatus = performance.now();
    write(status, statusOf(experiment, readouts));
  }

  let [isInView, isDue, lastFrame] = [true, false, 0];
  /** @param {number} now */
  function frame(now) {
    isDue = false;
    // A slide that has been turned is still in view, but invisible.
    if (experiment.playing && getComputedStyle(whole).visibility === "hidden") experiment.pause();
    experiment.tick(lastFrame && Math.min(now - lastFrame, 100) / 1000);
    lastFrame = experiment.playing && isInView ? now : 0;
    draw();
    if (lastFrame) schedule();
  }
  function schedule() {
    if (!isDue) requestAnimationFrame(frame);
    isDue = true;
  }

  experiment.onChange(() => (complain(""), schedule()));
  new IntersectionObserver((entries) => {
    isInView = entries[entries.length - 1].isIntersecting;
    if (experiment.playing) schedule();
  }).observe(whole);
  const sizes = new ResizeObserver(() => {
    for (const view of views) view.plot.measure();
    schedule();
  });
  for (const view of views) sizes.observe(view.plot.element);
  keepGreatestHeight(status);
  draw();
  return { element: whole, complain };
}

/**
 * So that the page below does not jump, and need laying out again, whenever a text wraps differently.
 * @param {HTMLElement} block
 */
function keepGreatestHeight(block) {
  let width = 0;
  new ResizeObserver(([{ borderBoxSize }]) => {
    const [{ inlineSize, blockSize }] = borderBoxSize;
    const least = width && inlineSize !== width ? "" : `${blockSize}px`;
    width = inlineSize;
    requestAnimationFrame(() => (block.style.minHeight = least));
  }).observe(block);
}
