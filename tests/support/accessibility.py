"""axe-core's rules, on the article of an open page."""

from axe_playwright_python.sync_playwright import Axe

# Glyphs and coloured words of code are nine tenths of a page's elements, and of axe's time. A
# formula keeps its size, and a block of code keeps its text and one word of each colour.
_THIN_OUT = """() => {
    const formulas = [...document.querySelectorAll("article mjx-math")];
    const boxes = formulas.map(formula => formula.getBoundingClientRect());
    formulas.forEach((formula, place) => {
        formula.replaceChildren();
        formula.style.width = `${boxes[place].width}px`;
        formula.style.height = `${boxes[place].height}px`;
        const spoken = formula.parentElement.querySelector("math");
        spoken?.replaceChildren(spoken.textContent);
    });
    for (const block of document.querySelectorAll("article .highlight pre")) {
        const colours = new Set();
        for (const word of block.querySelectorAll("span[class]")) {
            if (colours.has(word.className)) word.replaceWith(...word.childNodes);
            colours.add(word.className);
        }
        block.normalize();
    }
}"""
# docutils gives the bibliography ARIA roles that have since been deprecated.
_EXCUSED = "[role=list].citation-list"
_RUN = """async where =>
    (await axe.run(where, {preload: false, resultTypes: ["violations"]})).violations"""


def accessibility_faults(page, within="article"):
    """Each broken rule, with the first element that breaks it. It spoils the page."""
    page.evaluate(_THIN_OUT)
    page.evaluate(Axe().axe_script)
    faults = page.evaluate(_RUN, {"include": within, "exclude": _EXCUSED})
    return [(fault["id"], fault["nodes"][0]["html"][:200]) for fault in faults]
