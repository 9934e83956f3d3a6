// An admonition of class "outcome" keeps its text back until the prediction before it is made.
document.addEventListener("DOMContentLoaded", () => {
  /** @type {Element | undefined} */
  let prediction;
  for (const block of document.querySelectorAll(".limsim-prediction, .admonition.outcome")) {
    if (block.matches(".limsim-prediction")) {
      prediction = block;
    } else if (prediction) {
      const notice = block.appendChild(document.createElement("p"));
      const way = document.createElement("a");
      prediction.id ||= `prediction-${document.querySelectorAll(".limsim-prediction[id]").length + 1}`;
      Object.assign(way, { href: `#${prediction.id}`, textContent: "Choose your prediction" });
      notice.className = "limsim-waiting";
      notice.append(way, " above, and this will open.");
      prediction.addEventListener("predicted", () => notice.remove());
    }
  }
});
