"""A lab's hints for R, run on the page's own files, must print what its boxes accept."""

import json
import re
import shutil
import subprocess

import pytest
from bs4 import BeautifulSoup


@pytest.mark.site
@pytest.mark.parametrize("lab", ["removal", "null-models"])
def test_r_prints_each_answer_in_turn(site, lab, need, tmp_path):
    page = BeautifulSoup((site / f"book/labs/{lab}.html").read_text("utf-8"), "html.parser")
    for link in page.select(".limsim-download a"):
        shutil.copy(site / "book/labs" / link["href"], tmp_path)
    hints = [block.get_text() for block in page.select(".highlight-r pre")]
    (tmp_path / "lab.R").write_text("\n".join(["set.seed(1)", *hints]), "utf-8")
    result = subprocess.run(
        [need("Rscript"), "lab.R"], cwd=tmp_path, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
    printed = map(float, re.findall(r"(?<!\S)-?\d[\d.]*(?:e-\d+)?(?!\S)", result.stdout))
    keys = [json.loads(form["data-key"]) for form in page.select("form[data-key]")]
    assert keys
    for key in keys:
        assert any(abs(number - key["answer"]) <= key["within"] for number in printed), key
