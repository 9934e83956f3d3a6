// Shows one slide at a time. The address holds its number, so a reload keeps the place.
const slides = [...document.querySelectorAll("main > section")];
const hasNotes = document.querySelector("main aside p") !== null;
/** @type {Record<string, number>} */
const STEPS = { ArrowRight: 1, ArrowDown: 1, PageDown: 1, ArrowLeft: -1, ArrowUp: -1, PageUp: -1 };
const NOTES_PAGE = `<title>Notes</title><style>
  body { font: 20px/1.45 Arial, sans-serif; max-width: 42em; margin: 1em auto; padding: 0 1em; }
  h1 { font-size: 1.2em; color: #005a8d; } footer { color: #555; border-top: 1px solid #ccc; }
  button { font: inherit; } header { display: flex; gap: 0.5em; } time { margin-left: auto; }
  </style><header><button aria-label="Previous slide">←</button>
  <button aria-label="Next slide">→</button><time></time><button>Restart the clock</button></header>
  <h1></h1><main></main><footer></footer>`;

let place = 0;
/** @type {Window | null} */
let notes = null;
let began = Date.now();
// A control keeps the arrow keys only for someone who came to it with Tab, and so has no mouse.
let isTabbing = false;

/** @param {number} wanted */
function turnTo(wanted) {
  place = Math.max(0, Math.min(slides.length - 1, wanted));
  slides.forEach((slide, index) => slide.classList.toggle("current", index === place));
  document.querySelector("nav span")?.replaceChildren(`${place + 1} / ${slides.length}`);
  history.replaceState(null, "", `#${place + 1}`);
  showNotes();
}

function openNotes() {
  if (notes && !notes.closed) return notes.focus();
  notes = open("", "limsim-notes", "popup,width=760,height=640");
  if (!notes) return alert("Allow this page to open a pop-up window, and press N again.");
  notes.document.documentElement.innerHTML = NOTES_PAGE;
  const [back, forward, restart] = notes.document.querySelectorAll("button");
  back.onclick = () => turnTo(place - 1);
  forward.onclick = () => turnTo(place + 1);
  restart.onclick = () => ((began = Date.now()), showTime());
  notes.onkeydown = obey;
  notes.onpointerdown = () => (isTabbing = false);
  notes.setInterval(showTime, 1000);
  began = Date.now();
  showTime();
  showNotes();
}

function showTime() {
  const seconds = Math.floor((Date.now() - began) / 1000);
  const time = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
  notes?.document.querySelector("time")?.replaceChildren(time);
}

function showNotes() {
  if (!notes || notes.closed) return;
  const headline = (/** @type {number} */ n) => slides[n].querySelector("h1, h2")?.textContent;
  const script = slides[place].querySelector("aside")?.cloneNode(true).childNodes ?? [];
  const next = place + 1 < slides.length ? `Next: ${headline(place + 1)}` : "The last slide.";
  const sheet = notes.document;
  sheet.querySelector("h1")?.replaceChildren(`${place + 1}. ${headline(place)}`);
  sheet.querySelector("main")?.replaceChildren(...script);
  sheet.querySelector("footer")?.replaceChildren(next);
}

/** @param {KeyboardEvent} event */
function obey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const { key } = event;
  const control = /** @type {HTMLElement} */ (event.target);
  if (key === "Tab") isTabbing = true;
  if (key === "Escape") control.blur();
  const isTyping = control.matches("[type=text], [type=number]");
  if (isTyping && key === "Enter" && !isTabbing) setTimeout(() => control.blur());
  const takesKey = key === " " ? "button, summary, input, select" : "input, select, .live-handle";
  // A presenter's clicker sends Page Down, which no control may take.
  if (!key.startsWith("Page") && (isTyping || (isTabbing && control.matches(takesKey)))) return;
  const ends = { Home: -slides.length, End: slides.length, " ": event.shiftKey ? -1 : 1 };
  const step = { ...STEPS, ...ends }[key];
  if (step) {
    event.preventDefault();
    event.stopPropagation();
    control.blur();
    turnTo(place + step);
  }
  if (key.toLowerCase() === "n" && hasNotes) openNotes();
  if (key.toLowerCase() === "f" && event.view === window) {
    if (document.fullscreenElement) document.exitFullscreen();
    else document.documentElement.requestFullscreen();
  }
}

document.body.insertAdjacentHTML(
  "beforeend",
  `<nav><button onclick="openNotes()" title="Or press N" ${hasNotes ? "" : "hidden"}>Notes</button>
   <button aria-label="Previous slide" onclick="turnTo(place - 1)">←</button><span></span>
   <button aria-label="Next slide" onclick="turnTo(place + 1)">→</button></nav>`,
);
const followAddress = () => turnTo((parseInt(location.hash.slice(1)) || 1) - 1);
addEventListener("hashchange", followAddress);
addEventListener("keydown", obey, true);
addEventListener("pointerdown", () => (isTabbing = false), true);
addEventListener("pagehide", () => notes?.close());
followAddress();
