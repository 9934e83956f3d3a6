import json
import re
import sys
from types import SimpleNamespace
from urllib.parse import unquote
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import numpy as np
import pytest

from limsim.notebook import Buttons, Slider, _explorer, explore, show


def draw(slope, unused=None):
    figure, ax = plt.subplots(figsize=(2, 2), layout="constrained")
    ax.plot([0, 1], [0, slope])
    ax.set(ylim=(0, 3))
    return figure


@pytest.fixture
def static(monkeypatch):
    monkeypatch.setenv("LIMSIM_STATIC", "1")


def test_live_controls_redraw_a_picture_that_is_saved_with_its_alt_text(monkeypatch):
    outputs = []

    def display(content, **options):
        outputs.append(content)
        return SimpleNamespace(update=display)

    monkeypatch.delenv("LIMSIM_STATIC", raising=False)
    monkeypatch.setattr(_explorer, "display", display)
    explore(draw, "A line.", slope=Buttons("Slope", {"gentle": 1, "steep": 2}, start="steep"))
    buttons, _ = outputs[0].children
    buttons.value = "gentle"
    buttons.value = "steep"
    first, second, third = outputs[1:]
    assert first["image/png"] == third["image/png"] != second["image/png"]
    assert 'alt="A line."' in second["text/html"]
    assert plt.get_fignums() == []


def test_in_colab_the_picture_is_redrawn_among_the_widgets(monkeypatch):
    outputs = []
    monkeypatch.setitem(sys.modules, "google.colab", SimpleNamespace())
    monkeypatch.setattr(_explorer, "display", lambda content, **_: outputs.append(content))
    explore(draw, "A line.", slope=Slider("Slope", [1, 2]))
    outputs[0].children[0].index = 1
    first, second = outputs[1:]
    assert first["image/png"] != second["image/png"]


def frames_of(markup):
    stored = json.loads(re.search(r"<script[^>]*>(.*)</script>", markup)[1])
    return ["".join(stored["pieces"][place] for place in frame) for frame in stored["frames"]]


def test_frames_are_whole_svg_files_that_share_their_pieces(static, shown):
    explore(draw, "A line.", slope=Slider("Slope", np.arange(15) / 5, start=1.0))
    markup = shown[0][0]["text/html"]
    frames = frames_of(markup)
    for frame in frames:
        assert ElementTree.fromstring(unquote(frame.partition(",")[2])).tag.endswith("svg")
    assert len(set(frames)) == 15
    assert f'src="{frames[5]}"' in markup
    assert len(markup) < sum(map(len, frames)) / 3


def test_a_cloud_of_dots_falls_back_to_pixels(static, shown):
    def cloud(seed):
        figure, ax = plt.subplots(figsize=(2, 2))
        ax.plot(*np.random.default_rng(seed).random((2, 9000)), ".")
        return figure

    explore(cloud, "Dots.", seed=Slider("Seed", [1, 2]))
    assert frames_of(shown[0][0]["text/html"])[1].startswith("data:image/webp")


def test_static_explorer_has_a_still_and_keeps_labels_as_text(static, shown):
    explore(draw, 'A "line"', slope=Slider("<b>", {"</script>": 1, "b": 2}))
    ((data, metadata),) = shown
    assert "image/png" in data and metadata["image/png"]["alt"] == 'A "line"'
    assert "<b>" not in data["text/html"] and data["text/html"].count("</script>") == 1


def test_a_dead_slider_is_refused(static):
    with pytest.raises(ValueError, match="'Idle' does not change the picture"):
        explore(draw, "A line.", slope=Slider("Slope", [1, 2]), unused=Slider("Idle", [1, 2]))


def test_a_heavy_explorer_is_refused(static):
    def noise(seed):
        figure = plt.figure(figsize=(12, 12))
        figure.figimage(np.random.default_rng(seed).random((1500, 1500)))
        return figure

    with pytest.raises(ValueError, match=r"over the limit of 1\.5 MB"):
        explore(noise, "Noise.", seed=Slider("Seed", [1, 2]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Slider("s", [1]), "two or more different"),
        (lambda: Slider("s", [1, 2], start=3), "start must be one of"),
        (lambda: explore(draw, "A line.", slope=[1, 2]), "name=Slider"),
        (lambda: explore(draw, "A line.", slope=Slider("s", range(99))), "combinations"),
        (lambda: explore(lambda s: None, "A line.", s=Slider("s", [1, 2])), "return a Matplotlib"),
        (lambda: show(draw(1), "A caption.", alt=" "), "alt must be some text"),
    ],
)
def test_bad_input_is_named(call, message, static):
    with pytest.raises(ValueError, match=message):
        call()
