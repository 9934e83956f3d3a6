"""What a reader meets on Binder: postBuild, then JupyterLab, here on loopback."""

import contextlib
import json
import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import TimeoutError as BrowserTimeout
from playwright.sync_api import expect

from limsim.site._web._repository import binder_link

pytestmark = pytest.mark.site

ROOT = Path(__file__).parents[2]
PATIENCE = 240  # seconds
SAVE = """text => jupyterapp.serviceManager.contents
    .save("saved.ipynb", {type: "notebook", format: "json", content: JSON.parse(text)})"""


@pytest.fixture(scope="module")
def binder(tmp_path_factory, need):
    """A copy of the book after postBuild, and the environment that it ran in."""
    home = tmp_path_factory.mktemp("binder")
    shutil.copytree(ROOT / "book", home / "book")
    for name in ("_config.yml", "_toc.yml", "postBuild", "constraints.txt"):
        shutil.copy(ROOT / name, home)
    environment = os.environ | {
        "HOME": str(home),
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "JUPYTER_CONFIG_DIR": str(home / ".jupyter"),
        "JUPYTER_DATA_DIR": str(home / ".data"),
        "JUPYTER_RUNTIME_DIR": str(home / ".runtime"),
        "NUMBA_CACHE_DIR": str(home / ".numba"),
        "NUMBA_OPT": "0",  # what is compiled matters here, and not how fast it runs
    }
    subprocess.run([need("bash"), "postBuild"], cwd=home, env=environment, check=True)
    return home, environment


@pytest.fixture(params=["with MyST", "plain"])
def lab(request, binder, browser):
    """A function that opens a path in JupyterLab."""
    home, environment = binder
    settings = home / ".jupyter/labconfig/page_config.json"
    settings.parent.mkdir(parents=True, exist_ok=True)
    disabled = {"jupyterlab-myst": request.param == "plain"}
    settings.write_text(json.dumps({"disabledExtensions": disabled}))
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.extension_manager=readonly",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    command = [sys.executable, "-m", "jupyterlab", *options]
    server = subprocess.Popen(command, cwd=home, env=environment)
    # So tall that every cell is in view, and therefore drawn.
    page = browser.new_page(viewport={"width": 1100, "height": 16000})
    page.set_default_timeout(PATIENCE * 1000)

    def open_path(path):
        record = home / f".runtime/jpserver-{server.pid}.json"
        deadline = time.monotonic() + PATIENCE
        while not (record.exists() and record.stat().st_size):
            assert server.poll() is None and time.monotonic() < deadline
            time.sleep(0.2)
        details = json.loads(record.read_text())
        page.goto(f"{details['url']}{path}?reset&token={details['token']}")
        page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status"
            " == 'idle'"
        )
        return page

    yield open_path
    page.close()
    server.terminate()
    server.wait(PATIENCE)


def test_nothing_is_left_to_compile(binder):
    home, environment = binder
    script = """
from limsim import continuum, curves, growth, lotka_volterra, overlap, stochastic

matrix = overlap.competition_matrix(curves.Normal(), [0, 1, 2])
model = lotka_volterra.LotkaVolterra(matrix, [1, 1.2, 1])
noise = dict(intensity=[0.01, 0.02], dt=0.1, steps=20, correlation=0.5, replicates=3, seed=1)
stochastic.persistence(model, threshold=0.01, **noise)
stochastic.trajectories(model, **noise)
continuum.coefficients(curves.Laplace(), 1, 0.1, growth=growth.Chemostat())
continuum.bandwidth(curves.Beta(), 0.5, 0.1)
"""
    compiled = set(home.glob(".numba/**/*.nbc"))
    subprocess.run([sys.executable, "-c", script], cwd=home, env=environment, check=True)
    assert compiled
    assert set(home.glob(".numba/**/*.nbc")) == compiled


def test_binder_has_the_notebooks_with_and_without_solutions(binder):
    for solutions in (True, False):
        link = binder_link("https://github.com/owner/name", "primer.ipynb", solutions)
        path = parse_qs(urlsplit(link).query)["urlpath"][0].removeprefix("lab/tree/")
        assert ("#### Solution" in (binder[0] / path).read_text("utf-8")) == solutions


def test_a_source_opens_as_a_notebook(lab):
    cells = lab("lab/tree/book/primer.md").locator(".jp-Notebook .jp-CodeCell")
    expect(cells.nth(5)).to_be_attached()


def test_a_launch_link_opens_a_chapter_that_runs_and_responds(lab):
    link = binder_link("https://github.com/owner/name", "overlap/mays-limit.ipynb")
    page = lab(parse_qs(urlsplit(link).query)["urlpath"][0])
    assert page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")

    picture = page.locator(".jp-OutputArea:has(.noUi-handle) img[alt]").first
    picture.wait_for()
    address = picture.get_attribute("src")
    page.locator(".noUi-handle").first.press("ArrowRight")
    expect(picture).not_to_have_attribute("src", address, timeout=PATIENCE * 1000)

    question = page.locator(".limsim-question", has=page.get_by_label("Your answer")).first
    box = question.get_by_label("Your answer")
    box.fill("-123")
    box.press("Enter")
    expect(question.locator("output")).to_contain_text("Not yet")

    exercises = page.locator(".jp-MarkdownCell h3", has_text=re.compile(r"Exercise \d"))
    expect(exercises).to_have_count(4)
    folded = page.locator(".jp-MarkdownCell:has(.jp-showHiddenCellsButton:visible)")
    expect(folded.filter(has=page.locator("h4", has_text="Solution"))).to_have_count(4)
    evidence = folded.filter(has=page.locator("h3", has_text="What Abrams states")).first
    evidence.locator(".jp-showHiddenCellsButton").click()
    verdict = page.locator(".limsim-verdict:visible").first
    expect(verdict.locator("li, td").first).to_be_hidden()
    verdict.locator("summary").click()
    expect(verdict.locator("li, td").first).to_be_visible()
    assert page.locator(".limsim-note").count() == 0
    assert page.locator("mjx-container[display], .katex-display").count() >= 5
    assert page.locator("mjx-merror, .katex-error, [data-mime-type$='stderr']").count() == 0
    assert page.locator(".jp-InputPlaceholder").count() >= 5

    saved = page.evaluate("jupyterapp.shell.currentWidget.context.model.toString()")
    # The MyST extension redraws a cell as it is selected, and can lose the click that selects it.
    has_opened = "jupyterapp.shell.currentWidget.context.path == 'notebooks/course/limit.ipynb'"
    for _ in range(3):
        with contextlib.suppress(BrowserTimeout):
            page.get_by_role("link", name="narrows as their diets").first.click(timeout=20_000)
            page.wait_for_function(has_opened, timeout=15_000)
            break
    assert page.evaluate(has_opened)

    page.evaluate(SAVE, saved)
    controls = lab("lab/tree/saved.ipynb").locator(".jp-OutputArea:has(.limsim-redrawn)").first
    expect(controls.locator("img")).to_be_visible()
    expect(controls.get_by_text("model not found")).to_have_css("visibility", "hidden")


def test_editing_a_function_changes_its_live_model(lab):
    page = lab("lab/tree/notebooks/primer.ipynb")
    assert page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    model = page.locator(".limsim-live").first
    expect(model.get_by_role("status")).to_contain_text("rats = 100, mice = 50")
    model.get_by_role("slider", name="One rat counts as").press("Home")
    expect(model.get_by_role("status")).to_contain_text("rats = 80, mice = 100")
    model.get_by_role("spinbutton", name="One mouse counts as").fill("")
    page.keyboard.type("1\n")  # which JupyterLab would take for a command
    expect(model.get_by_role("status")).to_contain_text("rats = 20, mice = 100")

    def edit(old, new):
        page.evaluate(
            """([old, replacement]) => {
                const notebook = jupyterapp.shell.currentWidget.content;
                const sources = notebook.widgets.map(cell => cell.model.sharedModel);
                const place = sources.findIndex(each => /^def growth/m.test(each.getSource()));
                sources[place].setSource(sources[place].getSource().replace(old, replacement));
                notebook.activeCellIndex = place;
                return jupyterapp.commands.execute("notebook:run-cell");
            }""",
            [old, new],
        )

    edit("K2 - mice", "K2 - 2 * mice")
    expect(model.get_by_role("status")).to_contain_text("rats = 111, mice = 22.2")
    edit("K2 - 2 * mice", "K2 - float(mice)")
    expect(page.locator(".limsim-note").last).to_contain_text("growth cannot be traced")
    edit("float(mice)", "mice")
    expect(model.get_by_role("status")).to_contain_text("rats = 100, mice = 50")

    prediction = page.locator(".limsim-prediction")
    expect(prediction.locator("output")).to_be_empty()
    prediction.get_by_role("button").last.press("Enter")
    expect(prediction.locator("output")).to_contain_text("Right.")
