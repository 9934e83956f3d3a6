// Wires each explorer's sliders to its frames. The sliders stay hidden unless this runs.
document.addEventListener("DOMContentLoaded", () => {
  for (const explorer of document.querySelectorAll(".limsim-explorer")) {
    const frames = JSON.parse(explorer.querySelector("script").textContent);
    const sliders = explorer.querySelectorAll("input");
    const update = () => {
      let frame = 0; // the last slider varies fastest
      for (const slider of sliders) {
        const names = JSON.parse(slider.dataset.names);
        const name = names[slider.valueAsNumber];
        frame = frame * names.length + slider.valueAsNumber;
        slider.setAttribute("aria-valuetext", name);
        slider.nextElementSibling.textContent = name;
      }
      explorer.querySelector("img").src = frames[frame];
    };
    explorer.addEventListener("input", update);
    // The theme turns the page on an arrow key.
    explorer.addEventListener("keydown", (event) => {
      if (event.key.startsWith("Arrow")) event.stopPropagation();
    });
    update();
    explorer.querySelector("fieldset").hidden = false;
  }
});
