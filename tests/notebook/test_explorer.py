import matplotlib.pyplot as plt
import numpy as np
import pytest

from limsim.notebook import Slider, _explorer, explore, show


def draw(slope, unused=None):
    figure, ax = plt.subplots(figsize=(2, 2), layout="constrained")
    ax.plot([0, 1], [0, slope])
    ax.set(ylim=(0, 3))
    return figure


@pytest.fixture
def static(monkeypatch):
    monkeypatch.setenv("LIMSIM_STATIC", "1")


def test_live_slider_redraws(monkeypatch):
    widgets = []
    monkeypatch.delenv("LIMSIM_STATIC", raising=False)
    monkeypatch.setattr(_explorer, "display", widgets.append)
    explore(draw, "A line.", slope=Slider("Slope", {"gentle": 1, "steep": 2}, start="steep"))
    slider, image, _ = widgets[0].children
    steep = bytes(image.value)
    slider.value = "gentle"
    assert bytes(image.value) != steep
    slider.value = "steep"
    assert bytes(image.value) == steep
    assert plt.get_fignums() == []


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
