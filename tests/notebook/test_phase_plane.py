import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.path import Path
from numpy.testing import assert_allclose

from limsim.energy import EnergyModel
from limsim.notebook import draw_phase_plane

MODEL = EnergyModel(shared=(90, 140), beta=0.7, cost=(2, 1), interference=((0.6, 3), (4, 1.7)))


@pytest.fixture
def ax():
    figure, axes = plt.subplots(layout="constrained")
    yield axes
    plt.close(figure)


def test_draws_the_models_isoclines_and_flow(ax):
    draw_phase_plane(ax, MODEL, (14, 10))
    for species, line in enumerate(ax.lines[:2]):
        assert_allclose(MODEL.growth_rates(line.get_xydata())[:, species], 0, atol=1e-11)
    (arrows,) = ax.collections
    change = arrows.XY * MODEL.growth_rates(arrows.XY)
    assert_allclose(np.arctan2(arrows.V, arrows.U), np.arctan2(change[:, 1], change[:, 0]))


def test_marks_equilibria_and_shades_the_right_hand_basin(ax):
    draw_phase_plane(ax, MODEL, (14, 10), legend=True)
    dots = [line for line in ax.lines if line.get_marker() == "o"]
    assert [dot.get_markerfacecolor() == "white" for dot in dots] == [True, False, False]
    assert_allclose(dots[0].get_xydata()[0], MODEL.equilibria()[0].densities)
    starts = np.random.default_rng(0).random((200, 2)) * (14, 10)
    shaded = Path(ax.patches[0].get_xy()).contains_points(starts)
    assert shaded.tolist() == (MODEL.destination(starts)[:, 0] > 0).tolist()
    labels = [text.get_text() for text in ax.figure.legends[0].get_texts()]
    assert labels[2:] == ["separatrix", "saddle", "stable node"]


def test_refuses_an_empty_frame(ax):
    with pytest.raises(ValueError, match="largest must be positive"):
        draw_phase_plane(ax, MODEL, (0, 10))
