"""Models that run in the reader's browser, from JavaScript that is generated from their Python."""

from limsim.notebook._live._display import (
    live,
    live_assembly,
    live_niche_plane,
    live_null_model,
    simulator,
)
from limsim.notebook._live._inputs import Drift, Noise, Parameter, Population, Trait, Weather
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

__all__ = [
    "Counts",
    "Drift",
    "Graph",
    "Individuals",
    "Noise",
    "OutcomeMap",
    "Parameter",
    "Patches",
    "PhasePlane",
    "Population",
    "ResourceAxis",
    "TimeSeries",
    "Trait",
    "Weather",
    "live",
    "live_assembly",
    "live_niche_plane",
    "live_null_model",
    "simulator",
]
