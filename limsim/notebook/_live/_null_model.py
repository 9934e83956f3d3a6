"""A live null model: data rearranged by chance, many times over, and a histogram of the results."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from limsim._core import _validate
from limsim.notebook._explorer import Buttons
from limsim.notebook._live._inputs import Input, Parameter, describe
from limsim.notebook._output import require_text
from limsim.notebook._style import COLORS, SIZES

# The fewest and the most rows, and the same for columns.
_SHAPES = {
    "shams": (4, 12, 2, 100),
    "spacing": (3, 30, 1, 1),
    "overlap": (2, 12, 2, 50),
}


@dataclass(frozen=True, eq=False)
class LiveNullModel:
    """The fields are the arguments of :func:`live_null_model`."""

    table: pd.DataFrame
    alt: str
    recipe: str
    axis: str

    def __post_init__(self) -> None:
        require_text("alt", self.alt)
        require_text("axis", self.axis)
        _validate.choice("recipe", self.recipe, _SHAPES)
        if not isinstance(self.table, pd.DataFrame):
            _validate.refuse("table", self.table, "be a pandas table")
        (rows, columns), limits, values = self.table.shape, _SHAPES[self.recipe], self._values
        _validate.whole("the number of rows", rows, *limits[:2])
        _validate.whole("the number of columns", columns, *limits[2:])
        if not np.isfinite(values).all():
            _validate.refuse("table", values, "hold only finite numbers")
        if self.recipe == "shams" and (rows % 2 or len(set(values.mean(axis=1))) <= 2):
            _validate.refuse("table", values, "have an even number of rows, whose means vary")
        if self.recipe == "spacing" and not np.ptp(values):
            _validate.refuse("table", values, "hold sizes that differ")
        if self.recipe == "overlap" and (values.min() < 0 or not values.sum(axis=1).all()):
            _validate.refuse("table", values, "hold counts, and no row of zeros")

    @property
    def _values(self) -> np.ndarray:
        return self.table.to_numpy(float)

    @cached_property
    def _inputs(self) -> dict[str, Input]:
        """Their order, and that of each menu, is the one that null-recipes.js expects."""
        if self.recipe == "shams":
            return {"unit": Buttons("One value for", ["each plot in each year", "each plot"])}
        if self.recipe == "overlap":
            return {"algorithm": Buttons("Null model", ["RA3", "RA2", "RA4"])}
        gap = float(np.ptp(self._values)) / (len(self.table) - 1)
        top = float(f"{3 * gap**2:.2g}")  # which few random communities pass
        return {
            "line": Parameter("Place of the line", float(f"{top / 2:.1g}"), 0, top),
            "limit": Parameter("Least difference in mass", 0, 0, 100 * math.expm1(gap), unit="%"),
        }

    @property
    def controls(self) -> list[str]:
        return list(self._inputs)

    @cached_property
    def description(self) -> dict[str, Any]:
        """What the script reads: see ``NullDescription`` in null-recipes.js."""
        return {
            "recipe": self.recipe,
            "axis": self.axis,
            "names": list(map(str, self.table.index)),
            "rows": self._values.tolist(),
            "inputs": [describe(name, each) for name, each in self._inputs.items()],
        }

    def still(self) -> Figure:
        """The real data alone, since a histogram would answer the reader's question."""
        figure, ax = plt.subplots(figsize=SIZES.small)
        plt.close(figure)
        rows, columns = np.indices(self.table.shape)
        if self.recipe == "overlap":
            shares = self._values / self._values.sum(axis=1, keepdims=True)
            ax.scatter(columns + 1, rows, 400 * shares, color=COLORS.blue, linewidths=0)
        else:
            ax.plot(self._values, rows, "o", color=COLORS.blue, alpha=0.6)
        ax.set_yticks(range(len(self.table)), self.description["names"])
        ax.set(xlabel=self.axis, ylabel=self.table.index.name or "", ylim=(len(rows) - 0.4, -0.6))
        return figure
