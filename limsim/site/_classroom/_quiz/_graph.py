"""The graphs of problems: one small grey style, which reads the same on a screen and on paper."""

import hashlib
import html
import io
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property

import numpy as np
from matplotlib import style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from PIL import Image

_WIDTH, _HEIGHT, _SHARPNESS = 380, 290, 1.5  # CSS pixels, and the picture's pixels in each
_STYLE = {"font.size": 9.5, "axes.spines.top": False, "axes.spines.right": False}
_LINES = [("-", "0", 1.8), ("--", "0", 1.8), ("-", "0.6", 2.6), (":", "0", 1.8)]
_MARKERS = [("o", "0"), ("^", "1"), ("s", "0.6")]
_GREYS = [0, 85, 170, 255]  # four are enough for smooth edges, and keep the files small


@dataclass(frozen=True)
class Graph:
    """``alt`` gives in words all that the question needs, and draws no conclusion.

    ``lines`` and ``dots`` are named pairs of x and y values, and have a legend. ``points`` are
    single, and labelled where they lie. An axis starts at 0 unless its values or limits say not.
    """

    xlabel: str
    ylabel: str
    alt: str
    lines: Mapping[str, tuple[ArrayLike, ArrayLike]] = field(default_factory=dict)
    dots: Mapping[str, tuple[ArrayLike, ArrayLike]] = field(default_factory=dict)
    points: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    xlim: tuple[float, float] | None = None
    ylim: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        if not self.alt.strip():
            raise ValueError("a graph needs its description in alt")
        if len(self.lines) > len(_LINES) or len(self.dots) > len(_MARKERS):
            raise ValueError(
                f"a graph has at most {len(_LINES)} lines and {len(_MARKERS)} sets of dots"
            )

    @cached_property
    def png(self) -> bytes:
        def frozen(series: Mapping[str, tuple[ArrayLike, ArrayLike]]) -> tuple:
            return tuple(
                (name, tuple(np.ravel(x).tolist()), tuple(np.ravel(y).tolist()))
                for name, (x, y) in series.items()
            )

        series = map(frozen, (self.lines, self.dots, self.points))
        limits = (each and tuple(each) for each in (self.xlim, self.ylim))
        return _draw(self.xlabel, self.ylabel, *limits, *series)

    @property
    def name(self) -> str:
        """Students can see a file's name, so it says nothing about the variant."""
        return f"{hashlib.sha256(self.png).hexdigest()[:16]}.png"

    def html(self, address: str) -> str:
        size = f'width="{_WIDTH}" height="{_HEIGHT}"'
        return f'<img src="{address}" alt="{html.escape(self.alt)}" {size}>'


@cache
def _figure() -> Figure:
    """One serves every graph, because making axes takes longer than drawing them."""
    figure = Figure((_WIDTH / 100, _HEIGHT / 100), dpi=100 * _SHARPNESS)
    FigureCanvasAgg(figure)
    figure.add_axes((0.17, 0.16, 0.79, 0.67)).locator_params(nbins=6, steps=[1, 2, 5, 10])
    return figure


@cache
def _draw(
    xlabel: str,
    ylabel: str,
    xlim: tuple[float, float] | None,
    ylim: tuple[float, float] | None,
    lines: tuple,
    dots: tuple,
    points: tuple,
) -> bytes:
    with style.context(_STYLE, after_reset=True):
        figure = _figure()
        (ax,) = figure.axes
        for artist in [*ax.lines, *ax.texts, *figure.legends]:
            artist.remove()
        for (name, x, y), (dashes, grey, width) in zip(lines, _LINES, strict=False):
            ax.plot(x, y, dashes, color=grey, linewidth=width, label=name)
        for (name, x, y), (marker, grey) in zip(dots, _MARKERS, strict=False):
            ax.plot(x, y, marker, color="0", markerfacecolor=grey, markersize=5, label=name)
        for name, x, y in points:
            ax.plot(x, y, "o", color="0", clip_on=False)
            ax.annotate(name, (*x, *y), (5, 5), textcoords="offset points", fontweight="bold")
        every = lines + dots + points
        ax.set(xlabel=xlabel, xlim=xlim or _span([x for _, x, _ in every]))
        ax.set(ylabel=ylabel, ylim=ylim or _span([y for _, _, y in every]))
        if lines or dots:
            figure.legend(loc="upper center", ncols=2, frameon=False, borderaxespad=0)
        pixels = np.asarray(_rendered(figure))[..., 0]
    picture = Image.fromarray(np.round(pixels / _GREYS[1]).astype(np.uint8))
    picture.putpalette([grey for grey in _GREYS for _ in "rgb"])
    picture.save(stream := io.BytesIO(), "png", bits=2)
    return stream.getvalue()


def _rendered(figure: Figure) -> memoryview:
    canvas = figure.canvas
    assert isinstance(canvas, FigureCanvasAgg)
    canvas.draw()
    return canvas.buffer_rgba()


def _span(series: list[tuple[float, ...]]) -> tuple[float, float]:
    values = np.concatenate(series)
    return 1.06 * min(values.min(), 0), 1.06 * max(values.max(), 0)
