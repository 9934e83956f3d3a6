// A tap on a figure shows it at no less than the size at which it was drawn, and offers to save it.
{
  const here = /** @type {HTMLScriptElement} */ (document.currentScript).src;

  /**
   * What a script provides. Unlike fetch and import, this works on a page opened from a disk.
   * @param {string} src
   * @returns {Promise<any>}
   */
  const load = (src) =>
    new Promise((resolve, reject) => {
      const script = Object.assign(document.createElement("script"), { src, provides: null });
      script.onload = () => resolve(script.provides);
      script.onerror = reject;
      document.head.append(script);
    });

  /**
   * @param {HTMLImageElement} picture
   * @param {string} label
   */
  const saveButton = (picture, label) => {
    const button = document.createElement("button");
    Object.assign(button, { type: "button", className: "limsim-save", textContent: label });
    button.addEventListener("click", async (event) => {
      event.stopPropagation();
      try {
        const { src } = picture;
        const pixels = src.startsWith("data:") ? src : await load(src.replace(/png$/, "js"));
        const save = await load(new URL("save-figure.js", here).href);
        await save(picture, pixels);
        button.textContent = label;
      } catch {
        button.textContent = "Not saved. Try again";
      }
    });
    return button;
  };

  /**
   * @param {HTMLImageElement} picture
   * @param {number} across Where the tap fell, from 0 at the picture's left to 1 at its right.
   */
  const enlarge = (picture, across) => {
    const dialog = document.createElement("dialog");
    dialog.className = "limsim-enlarged";
    dialog.setAttribute("aria-label", "Enlarged figure");
    dialog.innerHTML = `<p><button type="button">Close</button></p>
      <div tabindex="0" role="group" aria-label="Figure, which scrolls" autofocus></div>`;
    dialog.firstElementChild?.prepend(saveButton(picture, "Save with credit"));
    const pane = /** @type {HTMLElement} */ (dialog.lastElementChild);
    const copy = pane.appendChild(new Image());
    Object.assign(copy, { src: picture.currentSrc, alt: picture.alt });
    const drawn = parseFloat(picture.style.width || (picture.getAttribute("width") ?? "640"));
    copy.style.setProperty("--drawn", `${drawn}px`);
    dialog.addEventListener("click", () => dialog.close());
    dialog.addEventListener("close", () => dialog.remove());
    // The theme turns the page on an arrow key.
    dialog.addEventListener("keydown", (event) => event.stopPropagation());
    document.body.appendChild(dialog).showModal();
    pane.scrollLeft = across * copy.offsetWidth - pane.clientWidth / 2;
  };

  for (const picture of document.querySelectorAll("img.limsim-figure, .limsim-explorer img")) {
    if (!(picture instanceof HTMLImageElement)) continue;
    // Without scripts, a figure's link leads to its file.
    const opener = /** @type {HTMLElement} */ (picture.closest("a") ?? picture);
    opener.tabIndex = 0;
    opener.setAttribute("role", "button");
    opener.setAttribute("aria-haspopup", "dialog");
    opener.setAttribute("aria-description", "Enlarges the figure, and offers to save it");
    opener.addEventListener("click", (event) => {
      if (event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      const box = picture.getBoundingClientRect();
      opener.focus({ preventScroll: true }); // so that closing returns here
      enlarge(picture, (event.clientX - box.left) / box.width);
    });
    opener.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      enlarge(picture, 0);
    });
  }

  // This runs before a live model replaces its still. The simulator's still is of no set-up of yours.
  for (const still of document.querySelectorAll(".limsim-live > img")) {
    const host = still.parentElement;
    if (!(still instanceof HTMLImageElement) || host?.textContent.includes('"families":')) continue;
    document.addEventListener("DOMContentLoaded", () => {
      const place = host?.querySelector("details") ?? host;
      place?.append(saveButton(still, "Save the opening picture"));
    });
  }
}
