"""Time and weigh the live models of a built site: python tests/benchmarks/live.py [_build/html]

A frame is timed in the page, from the start of its script until Chromium has laid it out and
painted it. Dragging moves each slider on show across its range, so each frame computes a new run.
Each stop is given its median over several passes, to take out the machine's own hiccups.
"""

import gzip
import sys
from pathlib import Path

import numpy as np
from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
from chromium import QUIET, find_chromium

BUDGET = 16  # milliseconds
PASSES = 9
FRAMES = """async (model, passes) => {
    const named = words => [...model.querySelectorAll("button")]
        .find(button => button.textContent == words && !button.disabled);
    const press = words => named(words).click();
    // This asks for its frame before the model does, and so is called first.
    const frameAfter = action => new Promise(done => {
        requestAnimationFrame(() => {
            const start = performance.now();
            scheduler.postTask(() => done(handling + performance.now() - start),
                               {priority: "user-blocking"});
        });
        const start = performance.now();
        action();
        const handling = performance.now() - start;
    });
    const dragging = [];
    while (dragging.length < passes) {
        const pass = [];
        for (const slider of model.querySelectorAll(":scope > .live-inputs [type=range]")) {
            for (let stop = 0; stop <= 20; stop++) {
                pass.push(await frameAfter(() => {
                    slider.value = Number(slider.min) + stop / 20 * (slider.max - slider.min);
                    slider.dispatchEvent(new Event("input", {bubbles: true}));
                }));
            }
            await frameAfter(() => press("Reset"));
        }
        dragging.push(pass);
    }
    if (!named("Play")) return {dragging, playing: [NaN]};  // it shows only an equilibrium
    // Time runs on after a whole run, and this loop keeps its place ahead of the model's.
    const playing = await new Promise(done => {
        const times = [];
        requestAnimationFrame(function frame() {
            const start = performance.now();
            scheduler.postTask(() => times.push(performance.now() - start),
                               {priority: "user-blocking"});
            if (times.length < 120) requestAnimationFrame(frame);
            else done(times);
        });
        press(named("Halve") ? "Halve" : "Play");
    });
    return {dragging, playing};
}"""


def measure(page, name):
    model = page.locator(".live-model").first
    model.scroll_into_view_if_needed()
    found = model.evaluate(FRAMES, PASSES)
    usual = np.median(found["dragging"], axis=0)
    times = np.median(found["playing"]), np.median(usual), usual.max(), np.max(found["dragging"])
    print(f"{name:42}{''.join(f'{each:10.1f}' for each in times)}{usual.max() / BUDGET:14.2f}")


def main():
    site = Path(sys.argv[1] if sys.argv[1:] else "_build/html").resolve()
    for path in sorted(site.glob("_static/live.*")):
        print(f"{path.name}: {len(gzip.compress(path.read_bytes())) / 1000:.1f} kB gzipped")
    print(f"{'ms a frame':42}   playing  dragging   slowest  any pass  slowest / {BUDGET}")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
        page = browser.new_page(viewport={"width": 1280, "height": 900})
        for path in sorted(site.glob("book/**/*.html")):
            if path.parent.name == "labs" or 'class="limsim-live"' not in path.read_text("utf-8"):
                continue
            page.goto(path.as_uri())
            page.evaluate("async () => { await window.MathJax?.startup?.promise; }")
            menu = page.locator(".live-families select")
            for title in menu.locator("option").all_inner_texts():
                menu.select_option(title)
                measure(page, title)
            if not menu.count():
                measure(page, path.relative_to(site / "book").as_posix())


if __name__ == "__main__":
    main()
