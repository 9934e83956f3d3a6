// Brings each live model on the page to life. Until this runs, a still picture stands in for it.

import { assemblyWidget } from "./assembly-widget.js";
import { Experiment } from "./experiment.js";
import { Model } from "./model.js";
import { nichePlaneWidget } from "./niche-plane-widget.js";
import { nullWidget } from "./null-widget.js";
import { simulator } from "./simulator.js";
import { widget } from "./widget.js";

function startLiveModels() {
  for (const host of document.querySelectorAll("div.limsim-live")) {
    const source = host.querySelector(":scope > script");
    if (!source || !(host instanceof HTMLElement)) continue; // it is running already
    const { model, families, hasAddress } = JSON.parse(source.textContent ?? "");
    host.replaceChildren();
    // Arrow keys would turn the theme's page, and JupyterLab would take most keys as commands.
    host.addEventListener(
      "keydown",
      (event) => event.key.startsWith("Arrow") && event.stopPropagation(),
    );
    host.dataset.lmSuppressShortcuts = "true";
    if (families) simulator(host, families, hasAddress);
    else if (model.alpha) host.append(assemblyWidget(model));
    else if (model.diet) host.append(nichePlaneWidget(model));
    else if (model.recipe) host.append(nullWidget(model));
    else host.append(widget(new Experiment(new Model(model))).element);
  }
}

if (document.readyState === "loading")
  document.addEventListener("DOMContentLoaded", startLiveModels);
else startLiveModels();
