"""Competition for resources that arrive at a fixed rate (Abrams 1975, chapter 3)."""

from limsim.supply._model import FullTrajectory, SupplyModel
from limsim.supply._pair import Sympatry, efficiency, minimum_exclusive_fraction, sympatry

__all__ = [
    "FullTrajectory",
    "SupplyModel",
    "Sympatry",
    "efficiency",
    "minimum_exclusive_fraction",
    "sympatry",
]
