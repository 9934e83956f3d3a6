// Wires each explorer's controls to its frames. The controls stay hidden unless this runs.
document.addEventListener("DOMContentLoaded", () => {
  for (const explorer of document.querySelectorAll(".limsim-explorer")) {
    const form = explorer.querySelector("form");
    const picture = explorer.querySelector("img");
    const source = explorer.querySelector("script");
    if (!form || !picture || !source) continue;
    /** @type {{ pieces: string[], frames: number[][] }} */
    const { pieces, frames } = JSON.parse(source.textContent);
    const update = () => {
      let frame = 0; // the last control varies fastest
      for (const control of form.children) {
        const inputs = [...control.querySelectorAll("input")];
        const [slider] = inputs;
        if (slider.type === "radio") {
          frame = frame * inputs.length + inputs.findIndex((button) => button.checked);
          continue;
        }
        const names = JSON.parse(slider.dataset.names ?? "");
        const name = names[slider.valueAsNumber];
        frame = frame * names.length + slider.valueAsNumber;
        slider.setAttribute("aria-valuetext", name);
        slider.nextElementSibling?.replaceChildren(name);
      }
      picture.src = frames[frame].map((place) => pieces[place]).join("");
    };
    form.addEventListener("input", update);
    form.addEventListener("submit", (event) => event.preventDefault());
    // The theme turns the page on an arrow key.
    form.addEventListener("keydown", (event) => {
      if (event.key.startsWith("Arrow")) event.stopPropagation();
    });
    update();
    form.hidden = false;
  }
});
