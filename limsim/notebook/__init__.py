"""What chapters show: figures, live models, explorers, self-checks, proofs and verdicts."""

from limsim.notebook._audit import (
    Claim,
    Sample,
    check,
    label_values,
    printed,
    prove,
    prove_positive,
    quoted,
    verdict,
    whole_table,
)
from limsim.notebook._diagram import draw_diagram
from limsim.notebook._download import offer_table
from limsim.notebook._explorer import Buttons, Slider, explore
from limsim.notebook._feedback import Feedback
from limsim.notebook._gentle import CheckFailed
from limsim.notebook._live import (
    Counts,
    Drift,
    Graph,
    Individuals,
    Noise,
    OutcomeMap,
    Parameter,
    Patches,
    PhasePlane,
    Population,
    ResourceAxis,
    TimeSeries,
    Trait,
    Weather,
    live,
    live_assembly,
    live_niche_plane,
    live_null_model,
    simulator,
)
from limsim.notebook._organisms import draw_organism
from limsim.notebook._phase_plane import draw_phase_plane
from limsim.notebook._questions import ask_choice, ask_number, ask_prediction
from limsim.notebook._style import COLORS, SIZES, show, start_lesson, use_style

__all__ = [
    "COLORS",
    "SIZES",
    "Buttons",
    "CheckFailed",
    "Claim",
    "Counts",
    "Drift",
    "Feedback",
    "Graph",
    "Individuals",
    "Noise",
    "OutcomeMap",
    "Parameter",
    "Patches",
    "PhasePlane",
    "Population",
    "ResourceAxis",
    "Sample",
    "Slider",
    "TimeSeries",
    "Trait",
    "Weather",
    "ask_choice",
    "ask_number",
    "ask_prediction",
    "check",
    "draw_diagram",
    "draw_organism",
    "draw_phase_plane",
    "explore",
    "label_values",
    "live",
    "live_assembly",
    "live_niche_plane",
    "live_null_model",
    "offer_table",
    "printed",
    "prove",
    "prove_positive",
    "quoted",
    "show",
    "simulator",
    "start_lesson",
    "use_style",
    "verdict",
    "whole_table",
]
