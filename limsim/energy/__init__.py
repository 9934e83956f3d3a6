"""Schoener's (1976) models of two species that compete for a fixed flow of energy."""

from limsim.energy._equilibria import Equilibrium
from limsim.energy._model import EnergyModel, Intercepts

__all__ = ["EnergyModel", "Equilibrium", "Intercepts"]
