"""A live model's first run as a picture, for print and for a page whose scripts do not run."""

import math
from itertools import cycle
from textwrap import fill
from typing import Any, cast

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from scipy.ndimage import distance_transform_edt

from limsim._core._results import Array
from limsim.notebook._live._first_run import SAMPLES, Rated, first_run
from limsim.notebook._live._inputs import Drift, Parameter
from limsim.notebook._live._model import LiveModel
from limsim.notebook._live._system import RAREST
from limsim.notebook._live._views import (
    Counts,
    Graph,
    Individuals,
    OutcomeMap,
    Patches,
    PhasePlane,
    ResourceAxis,
    TimeSeries,
)
from limsim.notebook._phase_plane import draw_flow, draw_phase_plane
from limsim.notebook._style import COLORS, LINE_DASHES, SIZES

_MAP_CELLS = 120


def still(live: LiveModel) -> Figure:
    model, times, path = first_run(live)
    wide = [str(k) for k, view in enumerate(live.views) if isinstance(view, ResourceAxis)]
    narrow = [str(k) for k in range(len(live.views)) if str(k) not in wide]
    rows = [[key] * max(len(narrow), 1) for key in wide] + [narrow] * bool(narrow)
    size = SIZES.tall if len(rows) > 1 else SIZES.medium
    figure, axes = plt.subplot_mosaic(rows, figsize=size)  # type: ignore[arg-type]
    plt.close(figure)
    for key, view in enumerate(live.views):
        ax = axes[str(key)]
        if isinstance(view, TimeSeries):
            _draw_series(ax, live, view, model, times, path)
        elif isinstance(view, Counts):
            for column, color, mark in zip(np.transpose(view.counts), live.colors, cycle("os")):
                ax.plot(view.times, column, mark, color=color, markersize=4.5)
            _draw_series(ax, live, TimeSeries(view.label), model, times, path)
        elif isinstance(view, PhasePlane):
            _draw_plane(ax, live, view, model, path)
        elif isinstance(view, OutcomeMap):
            _draw_map(ax, live, view)
        elif isinstance(view, Graph):
            _draw_graph(ax, live, view, path[-1])
        elif isinstance(view, Patches):
            _draw_patches(ax, live, view, path[-1])
        elif isinstance(view, Individuals):
            _draw_individuals(ax, live, path[-1])
        else:
            _draw_axis(ax, live, view, path[-1])
    keys = [plt.Line2D([], [], **_pen(live, i)) for i in range(model.species)]
    labels = [each.label for each in live.populations.values()]
    columns = min(len(labels), 4 if len("".join(labels[:4])) < 40 else 2)  # or it is cut off
    figure.legend(keys, labels, loc="outside upper center", ncols=columns)
    return figure


def _pen(live: LiveModel, species: int) -> dict[str, Any]:
    return {"color": live.colors[species], "linestyle": LINE_DASHES[live.dashes[species]]}


def _draw_graph(ax: Axes, live: LiveModel, view: Graph, state: Array) -> None:
    system, (x_label, *x_ends), (y_label, *y_ends) = live.system, view.across, view.up
    setting = system.first | dict(zip(live.populations, np.maximum(state, RAREST), strict=True))
    xs = np.linspace(x_ends[0], x_ends[1], SAMPLES + 1)
    rows = [system.call(view.of, setting | {"x": x}) for x in xs]
    order, spare = list(live.populations), cycle([COLORS.grey, *live.spare_colors])
    for name in rows[0]:
        pen: dict[str, Any] = (
            _pen(live, order.index(name))
            if name in order
            else {"color": next(spare), "label": name, "linestyle": "-"}
        )
        ax.plot(xs, [row[name] for row in rows], **pen)
    for name, point in view._dots(system, setting).items():
        ax.plot(*point, "o", color=live.colors[order.index(name)])
    if set(rows[0]) - set(order):
        ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), borderpad=0, borderaxespad=0)
    ax.set(xlim=x_ends, ylim=y_ends, xlabel=x_label, ylabel=y_label)


def _draw_patches(ax: Axes, live: LiveModel, view: Patches, shares: Array) -> None:
    destroyed = live.system.first[view.destroyed] if view.destroyed else 0
    borders = np.append(np.cumsum(shares), max(100 - destroyed, shares.sum()))
    kinds = np.searchsorted(borders, np.random.default_rng(0).permutation(100) + 0.5)
    colors = np.array([to_rgba(each) for each in (*live.colors, "0.9", COLORS.ink)])
    ax.pcolormesh(colors[kinds].reshape(10, 10, 4), edgecolor="white", linewidth=2)
    ax.set(title="at the end", aspect="equal")
    ax.set_axis_off()


def _draw_individuals(ax: Axes, live: LiveModel, shares: Array) -> None:
    assert isinstance(live.noise, Drift)
    size = round(live.system.first[live.noise.size])
    is_second = np.random.default_rng(0).permutation(size) >= round(size * shares[0] / 100)
    rows, columns = np.divmod(np.arange(size), math.ceil(math.sqrt(size)))
    for species, marker in enumerate("o^"):
        own = is_second == species
        ax.scatter(columns[own], -rows[own], 8000 / size, live.colors[species], marker=marker)
    ax.set(title="at the end", aspect="equal")
    ax.margins(0.15)
    ax.set_axis_off()


def _draw_map(ax: Axes, live: LiveModel, view: OutcomeMap) -> None:
    system = live.system
    across, up = (cast(Parameter, live.parameters[name]) for name in (view.x, view.y))
    xs, ys = (np.linspace(each.low, each.high, _MAP_CELLS) for each in (across, up))
    found = np.array(
        [[view._outcome(system, system.first | {view.x: x, view.y: y}) for x in xs] for y in ys]
    )
    ax.pcolormesh(xs, ys, np.array([to_rgba(each, 0.25) for each in view.colors.values()])[found])
    for place, words in enumerate(view.colors):
        if (depth := distance_transform_edt(np.pad(found == place, 1))[1:-1, 1:-1]).max() > 6:
            row, column = divmod(int(depth.argmax()), _MAP_CELLS)
            ax.text(xs[column], ys[row], fill(words, 12), ha="center", va="center", fontsize=9)
    for species, points in view._lines(system, system.first):
        ax.plot(*np.transpose(points), **_pen(live, species))
    ax.plot(across.value, up.value, "s", color=COLORS.ink)
    ax.set(xlim=xs[[0, -1]], ylim=ys[[0, -1]], xlabel=across.label, ylabel=up.label)


def _draw_series(
    ax: Axes, live: LiveModel, view: TimeSeries, model: Rated, times: Array, path: Array
) -> None:
    system = live.system
    if callable(view.of):
        rows = [
            system.call(
                view.of,
                {"slopes": model._slopes(state)}
                | system.first
                | dict(zip(live.populations, np.maximum(state, RAREST), strict=True)),
            )
            for state in path
        ]
        for place, name in enumerate(rows[0]):
            heights = [row[name] for row in rows]
            color = view.colors.get(name, live.spare_colors[place % len(live.spare_colors)])
            ax.plot(times, heights, label=name, color=color, linestyle=LINE_DASHES[place % 6])
        ax.legend()
    else:
        for species, name in enumerate(live.populations):
            if name in (view.of or live.populations):
                ax.plot(times, path[:, species], **_pen(live, species))
    top = view.top or ax.get_ylim()[1]
    ax.set(
        xlim=(0, times[-1]),
        ylim=(view.bottom or -0.02 * top, top),
        xlabel=live.time or "time",
        ylabel=view.label,
    )


def _draw_plane(ax: Axes, live: LiveModel, view: PhasePlane, model: Rated, path: Array) -> None:
    corner = np.array(view.largest or 1.5 * np.maximum(path.max(axis=0), 0.1 * path.max() + RAREST))
    steps = np.linspace(0.01, 1, 50) ** 2
    grid = np.stack(np.meshgrid(steps, steps), axis=-1) * corner
    rates = model._rates(grid)
    along, up = np.diff(rates, axis=1), np.diff(rates, axis=0)
    are_competitors = max(along[..., 0].max(), up[..., 1].max()) < 0 >= max(along.max(), up.max())
    if are_competitors:
        draw_phase_plane(ax, model, corner)
        for species, isocline in enumerate(ax.lines[:2]):
            isocline.set(**_pen(live, species))
    else:  # which draw_phase_plane assumes
        draw_flow(ax, model, corner)
        for species in range(2):
            if rates[..., species].min() < 0 < rates[..., species].max():
                pen: dict[str, Any] = {
                    "colors": live.colors[species],
                    "linestyles": [LINE_DASHES[live.dashes[species]]],
                }
                ax.contour(grid[..., 0], grid[..., 1], rates[..., species], [0], **pen)
    width = 0.6 if live.noise else 4
    ax.plot(*path.T, "-", color=COLORS.green, linewidth=width, alpha=0.6, zorder=2)
    ax.plot(*path[0], "s", color=COLORS.green, markersize=7)
    first, second = (each.label for each in live.populations.values())
    ax.set(xlim=(0, corner[0]), ylim=(0, corner[1]), xlabel=first, ylabel=second)


def _draw_axis(ax: Axes, live: LiveModel, view: ResourceAxis, densities: Array) -> None:
    x = np.linspace(view.low, view.high, SAMPLES + 1)
    heights = np.array(
        [curve(x - at) for curve, at in view._placed(live.system, live.system.first)]
    )
    community, top = live.system.result(live.system.first), 1.0
    if live.system.is_community:
        top = np.max(community.resources(x, 0 * densities))
        ax.fill_between(
            x, community.resources(x, densities), color=COLORS.green, alpha=0.35, linewidth=0
        )
        extinct = np.where(community.resources(x, densities) > 0, np.nan, 0)
        ax.plot(x, extinct, "-", color=COLORS.ink, linewidth=5, clip_on=False, zorder=3)
        ax.set_ylabel("food left")
    else:
        ax.set(ylabel="rate of use", yticks=[])
    for species, diet in enumerate(heights):
        ax.plot(x, top * diet / heights.max(), linewidth=1.5, **_pen(live, species))
    ax.set(xlim=(view.low, view.high), ylim=(0, 1.05 * top), xlabel=view.label)
