"""Each chapter as a student meets it: what a click or a key does."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.site


def test_self_checks_work_by_keyboard(visit):
    page = visit("book/primer.html")
    box = page.get_by_label("Your answer").first
    reply = page.locator(".limsim-question output").first
    for typed, expected in [
        ("seven", "Type a number"),
        ("5", "Try again"),
        ("40", "Now subtract it"),
        ("80,2", "Right."),
    ]:
        box.fill(typed)
        box.press("ArrowLeft")
        box.press("Enter")
        expect(reply).to_contain_text(expected)
    option = page.locator(".limsim-question details.wrong").first
    expect(option.locator("p")).to_be_hidden()
    option.locator("summary").press("Enter")
    expect(option.locator("p")).to_be_visible()
    assert page.url.endswith("primer.html")


def test_a_reader_can_find_their_way(visit):
    page = visit("book/primer.html")
    page.goto(page.url.replace("primer", "coexistence/results"))
    expect(page.locator(".limsim-part")).to_contain_text("Part VII.")
    expect(page.locator(".bd-sidebar-primary a.current")).to_be_in_viewport()

    solution = page.locator(".solution").first
    solution.locator(".admonition-title").click(position={"x": 170, "y": 15})  # on "Exercise"
    assert "toggle-hidden" not in solution.get_attribute("class")
    assert "#" not in page.url

    fold = page.locator(".limsim-fold:has(.limsim-verdict)").first
    fold.locator("> summary").click()
    verdict = fold.locator(".limsim-verdict").first
    verdict.locator("summary").click()
    expect(verdict.locator("li, td").first).to_be_visible()


def test_a_link_into_the_evidence_opens_its_fold(visit):
    page = visit("book/overlap/mays-limit.html")
    fold = page.locator(".limsim-fold").first
    page.goto(f"{page.url}#{fold.locator('..').get_attribute('id')}")
    expect(fold).to_have_attribute("open", "")


@pytest.mark.parametrize("report", ["scoreboard", "errata"])
def test_each_link_of_a_report_names_a_verdict_and_opens_it(report, visit):
    page = visit(f"book/reference/{report}.html")
    addresses = page.locator("article a[href^='../']").evaluate_all("all => all.map(a => a.href)")
    studies = [each for each in addresses if "/reference/" not in each]
    assert len(studies) > 20 and [each for each in studies if "#verdict-" not in each] == []
    for address in studies[::10]:
        page.goto(address)
        verdict = page.locator(".limsim-verdict:target")
        expect(verdict.locator("li, tbody").first).to_be_visible()
        expect(verdict).to_be_in_viewport()
