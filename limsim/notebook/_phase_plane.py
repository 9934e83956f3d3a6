"""The phase portrait of any pair of competitors."""

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from limsim._core import _plane, _validate
from limsim._core._results import Array
from limsim.model import Model
from limsim.notebook._style import COLORS

_ARROWS = 12


def draw_phase_plane(ax: Axes, model: Model, largest: ArrayLike, *, legend: bool = False) -> None:
    """Draw a pair's isoclines, flow, equilibria and separatrices.

    The first species is on the horizontal axis, and its isocline is solid; the second's is dashed.
    Arrows give the direction of change. A stable node is a filled dot, a saddle or an unstable node
    an open one, and a saddle-node half filled. A dotted separatrix divides two basins, of which the
    right-hand one is shaded. Resources are held at rest. An energy model refuses coincident
    isoclines with ``ValueError``.

    Parameters
    ----------
    ax
        The Matplotlib axes to draw on.
    model
        A model of any family, with two species.
    largest
        The greatest density shown, for each of the two species.
    legend
        Whether to put a key to this panel above the figure. Ask for it on one panel only.
    """
    corner = _validate.array("largest", largest, "positive", (2,))
    if not isinstance(model, Model) or model.species != 2:
        rule = "have two species and growth rates (for a ConsumerPair, use with_requirement)"
        _validate.refuse("model", model, rule)
    equilibria = list(model._marked_equilibria(corner))
    draw_flow(ax, model, corner)

    key = {}
    for species, (dashes, color) in enumerate([("-", COLORS.blue), ("--", COLORS.red)]):
        other = np.linspace(0, _plane.isocline_end(model._rates, species, corner[1 - species]), 300)
        own = model.isocline(species, other)
        points = (other, own) if species else (own, other)
        label = f"$dN_{species + 1}/dt = 0$"
        (key[label],) = ax.plot(*points, linestyle=dashes, color=color, label=label, zorder=3)

    for point, kind in equilibria:
        # Basins lie side by side only where each species harms the other.
        if kind == "stable node" or not point.all() or np.any(model._slopes(point) > 0):
            continue
        curve = _plane.separatrix(model._rates, model._slopes, point, corner)
        (key["separatrix"],) = ax.plot(*curve.T, ":", color=COLORS.ink, linewidth=1.5)
        # The curve stops only outside the frame, so the last two corners close it out of sight.
        far = max(corner[0], curve[-1, 0])
        outline = np.vstack([(0, 0), curve, (far, curve[-1, 1]), (far, 0)])
        ax.fill(*outline.T, color=COLORS.sky, alpha=0.16, linewidth=0, ls="-", zorder=0)

    for point, kind in equilibria:
        if np.all(point <= corner):
            (key[kind],) = ax.plot(
                *point,
                linestyle="none",
                marker="o",
                markersize=8,
                color=COLORS.ink,
                markerfacecolor="white" if kind in ("saddle", "unstable node") else COLORS.ink,
                markerfacecoloralt="white",
                fillstyle="left" if kind == "saddle-node" else "full",
                clip_on=False,
                zorder=5,
            )

    ax.set(xlim=(0, corner[0]), ylim=(0, corner[1]))
    ax.set(xlabel="density of species 1, $N_1$", ylabel="density of species 2, $N_2$")
    ax.locator_params(nbins=5)
    if legend:
        columns = 3 if len(key) > 4 else len(key)
        ax.figure.legend(
            key.values(), key.keys(), loc="outside upper center", ncols=columns, columnspacing=1.2
        )


def draw_flow(ax: Axes, model: Model, corner: Array) -> None:
    steps = (np.arange(_ARROWS) + 0.5) / _ARROWS
    states = np.stack(np.meshgrid(steps, steps), axis=-1) * corner
    change = states * model.growth_rates(states)
    speed = np.linalg.norm(change / corner, axis=-1, keepdims=True)
    arrows = np.divide(change, speed, out=np.zeros_like(change), where=speed > 0)
    ax.quiver(
        *states.T,
        *arrows.T,
        angles="xy",
        scale_units="xy",
        scale=1.8 * _ARROWS,
        pivot="middle",
        units="inches",
        width=0.011,
        headwidth=4.5,
        color="#a0a0a0",
        zorder=1,
    )
