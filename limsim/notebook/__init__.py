"""What chapters show: figures, explorers, proofs, and verdicts on the printed values."""

from limsim.notebook._checks import CheckFailed, check, prove, prove_positive, quoted
from limsim.notebook._explorer import Slider, explore
from limsim.notebook._judging import Claim, Sample
from limsim.notebook._phase_plane import draw_phase_plane
from limsim.notebook._printed import label_values, printed
from limsim.notebook._style import COLORS, show, use_style
from limsim.notebook._verdict import verdict

__all__ = [
    "COLORS",
    "CheckFailed",
    "Claim",
    "Sample",
    "Slider",
    "check",
    "draw_phase_plane",
    "explore",
    "label_values",
    "printed",
    "prove",
    "prove_positive",
    "quoted",
    "show",
    "use_style",
    "verdict",
]
