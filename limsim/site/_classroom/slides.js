// Shows one slide at a time. The address holds its number, so a reload keeps the place.
const slides = [...document.querySelectorAll("main > section")];
let place = 0;

/** @param {number} wanted */
function turnTo(wanted) {
  place = Math.max(0, Math.min(slides.length - 1, wanted));
  slides.forEach((slide, index) => slide.classList.toggle("current", index === place));
  document.querySelector("nav span")?.replaceChildren(`${place + 1} / ${slides.length}`);
  history.replaceState(null, "", `#${place + 1}`);
}

if (slides.length) {
  document.body.insertAdjacentHTML(
    "beforeend",
    `<nav><button onclick="document.body.classList.toggle('notes')">Notes</button>
     <button aria-label="Previous slide" onclick="turnTo(place - 1)">←</button><span></span>
     <button aria-label="Next slide" onclick="turnTo(place + 1)">→</button></nav>`,
  );
  const followAddress = () => turnTo((parseInt(location.hash.slice(1)) || 1) - 1);
  addEventListener("hashchange", followAddress);
  followAddress();

  // Captured, because a presenter's clicker sends Page Down, which a slider would take.
  addEventListener(
    "keydown",
    (event) => {
      const isPaging = event.key.startsWith("Page");
      const control = event.target instanceof HTMLElement ? event.target : document.body;
      const isInControl = control.matches("input, select, .live-handle");
      if (event.ctrlKey || event.metaKey || event.altKey || (isInControl && !isPaging)) return;
      const step = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 }[event.key];
      if (step) {
        event.preventDefault();
        control.blur();
        turnTo(place + step);
      }
      if (event.key.toLowerCase() === "n") document.body.classList.toggle("notes");
      if (event.key.toLowerCase() === "f") document.documentElement.requestFullscreen();
    },
    true,
  );
}
