// The simulator: a choice of models, their state in the page's address, and a run as a table.

import { LONGEST_ADDRESS, excerpt, readAddress, writeAddress } from "./address.js";
import { Experiment } from "./experiment.js";
import { Model } from "./model.js";
import { button, element, listed } from "./text.js";
import { widget } from "./widget.js";

/** @typedef {{ name: string, title: string, model: import("./model.js").Description }} Family */

const MOST_FAULTS_NAMED = 4;
const ADDRESS_PAUSE = 350; // milliseconds; browsers limit how often an address may change

/**
 * A row for each sample, and a second at the same time wherever the reader set a density.
 * @param {Experiment} experiment
 */
function csvOf({ model, run }) {
  const rows = run.moments
    .filter(({ kind }) => kind !== "step")
    .map(({ time, densities }) =>
      [time, ...densities].map((value) => Number(value.toPrecision(8))).join(),
    );
  const heading = ["time", ...model.populations.map(({ name }) => name)].join();
  return `${[heading, ...new Set(rows)].join("\n")}\n`;
}

/**
 * @param {string} name
 * @param {string} text
 */
function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/**
 * @param {HTMLElement} host
 * @param {Family[]} families
 * @param {boolean} hasAddress False in Jupyter, where the address is not ours.
 */
export function simulator(host, families, hasAddress) {
  const isEmbedded = hasAddress && window.top !== window;
  const menu = element("select", {}, ...families.map(({ title }) => element("option", {}, title)));
  const stage = element("div");
  const link = element("input", { readonly: "" });
  const frame = element("input", { readonly: "" });
  const sharing = element(
    "details",
    { class: "live-sharing" },
    element("summary", {}, "Link to this set-up, or embed it"),
    element("label", {}, "Link", link),
    element("label", {}, "HTML for your own page", frame),
  );
  for (const box of [link, frame]) box.addEventListener("focus", () => box.select());
  /** @type {Experiment} */
  let experiment;
  let [pending, lastWritten] = [0, -ADDRESS_PAUSE];
  const family = () => families[menu.selectedIndex];

  function share() {
    const address = writeAddress(family().name, experiment);
    link.value = location.href.split("#")[0] + address;
    const attributes = {
      src: link.value,
      title: family().title,
      width: "100%",
      height: 720,
      style: "border: 0",
    };
    frame.value = element("iframe", attributes).outerHTML;
    return address;
  }

  function remember() {
    if (!hasAddress) return;
    clearTimeout(pending);
    const wait = lastWritten + ADDRESS_PAUSE - performance.now();
    pending = setTimeout(() => {
      lastWritten = performance.now();
      try {
        history.replaceState(null, "", share());
      } catch {
        // A sandboxed frame may not change its address. The link is still in its box.
      }
    }, wait);
  }

  /**
   * @param {URLSearchParams} fields
   * @param {string[]} faults
   */
  function show(fields = new URLSearchParams(), faults = []) {
    experiment?.pause();
    const shown = (experiment = new Experiment(new Model(family().model)));
    const read = readAddress(shown.model, fields);
    shown.open(read.state);
    const { element: whole, complain } = widget(shown, !isEmbedded);
    stage.replaceChildren(whole);
    shown.onChange(() => shown === experiment && remember());
    const all = [...faults, ...read.faults];
    const more =
      all.length > MOST_FAULTS_NAMED ? `; and ${all.length - MOST_FAULTS_NAMED} more` : "";
    if (all.length)
      complain(
        `Part of this address was left out: ${all.slice(0, MOST_FAULTS_NAMED).join("; ")}${more}.`,
      );
    clearTimeout(pending); // a faulty address stays, for its owner to mend
    share();
  }

  function followAddress() {
    const text = location.hash.slice(1);
    if (!text.includes("=") && experiment) return; // a link to a heading
    if (text.length > LONGEST_ADDRESS) return show(undefined, ["it is too long to read"]);
    const fields = new URLSearchParams(text.includes("=") ? text.replaceAll("+", "%2B") : "");
    const names = families.map(({ name }) => name);
    const wanted = fields.get("model") ?? names[0];
    menu.selectedIndex = Math.max(names.indexOf(wanted), 0);
    if (names.includes(wanted)) return show(fields);
    return show(undefined, [`model must be one of ${listed(names)}, not ${excerpt(wanted)}`]);
  }

  menu.addEventListener("change", () => (show(), remember()));
  const save = button("Download CSV", () => download(`${family().name}.csv`, csvOf(experiment)));
  host.append(
    element(
      "div",
      { class: "live-families" },
      element("label", { class: "live-input" }, element("span", {}, "Model"), menu),
      save,
    ),
    stage,
  );
  if (!hasAddress) return show();
  host.append(sharing);
  addEventListener("hashchange", followAddress);
  if (isEmbedded) {
    const credit = element(
      "a",
      { target: "_blank", href: location.href },
      "From Limiting Similarity",
    );
    credit.addEventListener("click", () => (credit.href = link.value));
    host.append(element("small", {}, credit));
    document.body.classList.add("limsim-embedded");
    document.body.append(element("main", { class: "live-embedded" }, host));
  }
  return followAddress();
}
