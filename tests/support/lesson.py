"""The measures that a chapter's page must keep to."""

import re

MEASURE = """() => {
    const seen = query => [...document.querySelectorAll(`article :is(${query})`)]
        .filter(each => each.checkVisibility());
    const depth = each => each.getBoundingClientRect().top + scrollY;
    const overflows = each => each.scrollWidth > each.clientWidth + 4
        && getComputedStyle(each).overflowX != "visible";
    const scrolls = each => each.tagName != "ARTICLE"
        && (overflows(each) || scrolls(each.parentElement));
    const cut = query => seen(query).filter(scrolls).map(each => each.textContent.slice(0, 80));
    return {
        picture: depth(seen("img, .limsim-live")[0]),
        evidence: depth(document.getElementById("how-we-know")),
        firstCheck: depth(seen(".limsim-check, .limsim-verdict, .limsim-fold")[0]),
        open: seen(".limsim-check[open], .limsim-verdict[open], .limsim-fold[open]").length,
        questions: seen(".limsim-question").length,
        stops: Math.max(...seen("[type=range]")
            .map(slider => (slider.max - slider.min) / (slider.step || 1) + 1)),
        cutCode: cut("pre"),
        cut: cut("table, div.math mjx-container"),
    };
}"""


def assert_the_lesson_comes_first_and_fits(page):
    """Measure a page at a phone's width, at which it must be open, and then at a desk's."""
    phone = page.viewport_size
    assert page.evaluate(MEASURE)["cut"] == []
    page.set_viewport_size({"width": 1280, "height": 900})
    desk = page.evaluate(MEASURE)
    page.set_viewport_size(phone)
    assert desk["picture"] <= 1800
    assert desk["firstCheck"] > desk["evidence"] and desk["open"] == 0
    assert desk["stops"] >= 12 and desk["questions"] >= 2
    assert desk["cut"] + desk["cutCode"] == []


_AT_EACH_END = """async model => {
    const frame = () => new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    const seen = [];
    const sliders = [...model.querySelectorAll(".live-inputs [type=range]")];
    for (const slider of sliders) {
        const pictures = [];
        // A model that waits at time 0 has nothing yet for a parameter to change.
        [...model.querySelectorAll("button")].find(each => each.textContent == "Rewind")?.click();
        await frame();
        // An absent species' parameters change nothing, so bring it in.
        for (const other of sliders.filter(each => each.value == 0 && each.min == 0)) {
            other.value = other.max / 5;
            other.dispatchEvent(new Event("input", {bubbles: true}));
        }
        const year = model.querySelector("[name=year]");
        if (year) year.value = year.max / 2, year.dispatchEvent(new Event("input"));
        for (const end of [slider.min, slider.max]) {
            slider.value = end;
            slider.dispatchEvent(new Event("input", {bubbles: true}));
            await frame();
            pictures.push(model.querySelector(".live-views").innerHTML);
            seen.push([slider.name, model.querySelector("[role=status]").textContent]);
        }
        const isBroken = pictures[0] == pictures[1] || /NaN|Infinity/.test(pictures);
        if (isBroken) seen.push([slider.name, ""]);
        [...model.querySelectorAll("button")].find(each => each.textContent == "Reset").click();
        await frame();
    }
    return seen;
}"""


def assert_it_runs_at_the_ends_of_its_sliders(model):
    """Each slider of a live model changes its pictures, and no run stops early."""
    seen = model.evaluate(_AT_EACH_END)
    assert len(seen) >= 6
    seen = [each for each in seen if each != ["found", ""]]  # it acts only on a lab's 10,000 runs
    failed = [each for each in seen if not re.search(" [=≈] ", each[1]) or "stops here" in each[1]]
    assert not failed, failed
