"""The graphs of problems: one small grey style, which reads the same on a screen and on paper."""

import hashlib
import html
import io
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property

import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from PIL import Image

_WIDTH, _HEIGHT, _SHARPNESS = 380, 290, 1.5  # CSS pixels, and the picture's pixels in each
_STYLE = {"font.size": 9.5, "axes.spines.top": False, "axes.spines.right": False}
_LINES = [("-", "0", 1.8), ("--", "0", 1.8), ("-", "0.6", 2.6), (":", "0", 1.8)]
_MARKERS = [("o", "0"), ("^", "1"), ("s", "0.6")]
_SIDES = [
    {"position": (x, y), "ha": ha, "va": va}
    for y, va in [(3, "bottom"), (-4, "top")]
    for x, ha in [(4, "left"), (-4, "right")]
]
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
        for _, x, y in points:
            ax.plot(x, y, "o", color="0", clip_on=False)
        every = lines + dots + points
        ax.set(xlabel=xlabel, xlim=xlim or _span([x for _, x, _ in every]))
        ax.set(ylabel=ylabel, ylim=ylim or _span([y for _, _, y in every]))
        for name, x, y in points:
            _label(ax, name, (x[0], y[0]), lines, dots + points)
        if lines or dots:
            figure.legend(loc="upper center", ncols=2, frameon=False, borderaxespad=0)
        pixels = np.asarray(_rendered(figure))[..., 0]
    picture = Image.fromarray(np.round(pixels / _GREYS[1]).astype(np.uint8))
    picture.putpalette([grey for grey in _GREYS for _ in "rgb"])
    picture.save(stream := io.BytesIO(), "png", bits=2)
    return stream.getvalue()


def _label(ax: Axes, name: str, point: tuple[float, float], lines: tuple, dots: tuple) -> None:
    """Writes the name on the first side of its point where it covers the least."""
    marks = [np.c_[x, y] for _, x, y in dots]
    for _, x, y in lines:
        steps = np.linspace(0, len(x) - 1, 300)
        marks.append(np.column_stack([np.interp(steps, range(len(x)), each) for each in (x, y)]))
    ink = ax.transData.transform(np.concatenate(marks))
    label = ax.annotate(name, point, (0, 0), textcoords="offset points", fontweight="bold")
    covered = []
    for side in _SIDES:
        label.set(**side)
        box = label.get_window_extent().padded(5)
        is_inside = ax.bbox.padded(10).contains(*box.min) and ax.bbox.padded(10).contains(*box.max)
        covered.append(box.count_contains(ink) if is_inside else len(ink))
    label.set(**_SIDES[np.argmin(covered)])


def _rendered(figure: Figure) -> memoryview:
    canvas = figure.canvas
    assert isinstance(canvas, FigureCanvasAgg)
    canvas.draw()
    return canvas.buffer_rgba()


def _span(series: list[tuple[float, ...]]) -> tuple[float, float]:
    values = np.concatenate(series)
    return 1.06 * min(values.min(), 0), 1.06 * max(values.max(), 0)
