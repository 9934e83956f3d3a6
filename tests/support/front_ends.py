"""How Colab and VS Code put HTML outputs on a page. Neither has our styles, or typesets TeX.

Each function shows the outputs, and returns a locator for each.
"""

_FRAME = """([sandbox, content]) => new Promise(loaded => {
    const frame = Object.assign(document.createElement("iframe"), {sandbox, onload: loaded});
    frame.style = "display: block; width: 100%; height: 850px; border: 0";
    frame.srcdoc = `<!doctype html><meta charset="utf-8">${content}`;
    document.body.append(frame);
})"""
# Scripts set through innerHTML do not run, so a copy of each is added, and at once removed.
_RENDER = """(body, markup) => {
    const output = Object.assign(document.createElement("div"), {innerHTML: markup});
    body.append(output);
    for (const {text, type} of output.querySelectorAll("script")) {
        output.appendChild(Object.assign(document.createElement("script"), {text, type})).remove();
    }
}"""


def colab(page, outputs):
    """A frame for each output, which shares nothing with the others."""
    for markup in outputs:
        page.evaluate(_FRAME, ["allow-scripts", markup])
    return [page.frame_locator("iframe").nth(n).locator("body") for n in range(len(outputs))]


def vs_code(page, outputs):
    """One frame for all, in which no form may be submitted."""
    page.evaluate(_FRAME, ["allow-scripts allow-same-origin", ""])
    body = page.frame_locator("iframe").locator("body")
    for markup in outputs:
        body.evaluate(_RENDER, markup)
    return [body.locator("> div").nth(n) for n in range(len(outputs))]
