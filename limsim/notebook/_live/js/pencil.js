// Drawing a diet freehand on the resource axis, or by keyboard with two sliders.

import { KNOTS } from "./axis.js";
import { follow } from "./handle.js";
import { clamp, evenly, largestSize } from "./numerics.js";
import { button, element, formatted } from "./text.js";

/** @import { Axis } from "./axis.js" */

export class Pencil {
  /** @type {number[] | null} The heights at the knots during a stroke, before the area is made 1. */
  #stroke = null;
  #scale = 1;
  #plot;
  #experiment;
  #offsets;
  #choice;
  #place;
  #height;
  #tools;

  /**
   * @param {import("./plot.js").Plot} plot
   * @param {import("./experiment.js").Experiment} experiment
   * @param {{ low: number, high: number }} axis
   */
  constructor(plot, experiment, { low, high }) {
    const { populations, dietNames } = experiment.model;
    this.#plot = plot;
    this.#experiment = experiment;
    this.#offsets = evenly((low - high) / 2, (high - low) / 2, KNOTS - 1);
    const options = ["(choose a species)", ...populations.map(({ label }) => label)];
    this.#choice = element("select", {}, ...options.map((text) => element("option", {}, text)));
    this.#place = element("input", {
      type: "range",
      min: 0,
      max: KNOTS - 1,
      value: (KNOTS - 1) / 2,
    });
    this.#height = element("input", { type: "range", min: 0, max: 20 });
    this.#tools = element(
      "span",
      { hidden: "" },
      element("label", {}, "Pencil across ", this.#place),
      element("label", {}, "Pencil up ", this.#height),
      button("Restore its shape", () => experiment.set(dietNames[this.#species], null)),
      element(
        "small",
        {},
        "Draw on the picture, or use these two sliders. The diet is then rescaled, so that its area stays 1.",
      ),
    );
    this.element = element(
      "div",
      { class: "live-pencil" },
      element("label", {}, "Draw a diet for ", this.#choice),
      this.#tools,
    );

    for (const control of [this.#choice, this.#place])
      control.addEventListener("input", () => experiment.redraw());
    this.#height.addEventListener("input", () => {
      this.#stroke ??= this.#present();
      this.#stroke[this.#place.valueAsNumber] =
        ((this.#height.valueAsNumber / 20) * plot.y[1]) / this.#scale;
      this.#commit();
    });
    this.#height.addEventListener("blur", () => this.#lift());
    plot.element.addEventListener(
      "pointerdown",
      (press) => this.isChosen && !press.button && this.#begin(press),
    );
  }

  get isChosen() {
    return this.#species >= 0;
  }

  get isDown() {
    return this.#stroke !== null;
  }

  get #species() {
    return this.#choice.selectedIndex - 1;
  }

  get #axis() {
    return /** @type {Axis} */ (this.#experiment.run.dynamics.axis);
  }

  get #places() {
    const position = this.#axis.positions[this.#species];
    return this.#offsets.map((offset) => position + offset);
  }

  /**
   * The points of a diet that is being drawn.
   * @param {number} species
   */
  draft(species) {
    const stroke = this.#stroke;
    return stroke && species === this.#species ? this.#places.map((x, k) => [x, stroke[k]]) : null;
  }

  /** @param {number} scale From a diet's height to the picture's. */
  draw(scale) {
    const plot = this.#plot;
    this.#scale = scale;
    this.#tools.hidden = !this.isChosen;
    plot.element.classList.toggle("live-drawing", this.isChosen);
    if (!this.isChosen) return;
    const knot = this.#place.valueAsNumber;
    const [x, y] = [this.#places[knot], scale * (this.#stroke ?? this.#present())[knot]];
    this.#place.setAttribute("aria-valuetext", formatted(Number(x.toFixed(9))));
    this.#height.valueAsNumber = (20 * y) / plot.y[1];
    plot.inside.add("circle", {
      class: "live-rest",
      cx: plot.across(x),
      cy: plot.down(y),
      r: 0.3 * plot.size.em,
    });
  }

  #present() {
    return this.#places.map(this.#axis.diets[this.#species]);
  }

  /** @param {PointerEvent} press */
  #begin(press) {
    press.preventDefault();
    this.#height.blur();
    const stroke = (this.#stroke = this.#present());
    const [first, second] = this.#places;
    const locate = (/** @type {PointerEvent} */ event) => {
      const [x, y] = this.#plot.pointOf(event);
      return [clamp(Math.round((x - first) / (second - first)), 0, KNOTS - 1), y / this.#scale];
    };
    let [lastKnot, lastHeight] = locate(press);
    const move = (/** @type {PointerEvent} */ event) => {
      const [knot, height] = locate(event);
      const count = Math.abs(knot - lastKnot);
      for (let k = 0; k <= count; k++) {
        stroke[knot + k * Math.sign(lastKnot - knot)] =
          height + (count && (k / count) * (lastHeight - height));
      }
      [lastKnot, lastHeight] = [knot, height];
      this.#place.valueAsNumber = knot;
      // While time runs, one change for the whole stroke keeps the address short.
      if (this.#experiment.started) this.#experiment.redraw();
      else this.#commit();
    };
    move(press);
    follow(this.#plot.element, press, move, () => (this.#commit(), this.#lift()));
  }

  #commit() {
    const stroke = this.#stroke ?? [];
    const peak = largestSize(stroke) || 1;
    const knots = stroke.map((height) => Number((height / peak).toFixed(3)));
    this.#experiment.set(this.#experiment.model.dietNames[this.#species], knots);
  }

  #lift() {
    this.#stroke = null;
    this.#experiment.redraw();
  }
}
