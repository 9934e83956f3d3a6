"""The look that all figures share."""

import base64
import html
import io
import os
import sys
from types import SimpleNamespace

import matplotlib.pyplot as plt
import numpy as np
from cycler import cycler
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from limsim.notebook._cells import take_charge
from limsim.notebook._gentle import is_gentle, set_gentle
from limsim.notebook._output import emit, is_static, require_text

#: Okabe and Ito's colours, which colour-blind readers can tell apart, and two greys.
COLORS = SimpleNamespace(
    blue="#0072B2",
    red="#D55E00",
    green="#009E73",
    purple="#CC79A7",
    orange="#E69F00",
    sky="#56B4E9",
    grey="#6b6b6b",
    ink="#222222",
)

#: The book's sizes of figure, in inches. The course uses only the last three, which are narrow
#: enough for their text to be read on a phone.
SIZES = SimpleNamespace(
    low=(6.4, 2.8),
    medium=(6.4, 3.7),
    tall=(6.4, 5.6),
    strip=(5.0, 2.2),
    small=(5.0, 3.3),
    square=(5.0, 4.8),
)

LINE_COLORS = [COLORS.blue, COLORS.red, COLORS.green, COLORS.purple, COLORS.orange, COLORS.sky]
LINE_DASHES = ["-", "--", "-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5)), (0, (8, 2))]

PIXELS_PER_INCH = 100
_SHARPNESS = 1.6


def start_lesson() -> None:
    """Apply :func:`use_style`, and let a check that no longer holds show a note and not raise.

    In a handed-out notebook, it also keeps the reader's names apart from the book's, and turns any
    failure of a folded cell into a note. Everything still raises in the book's build, and wherever
    ``LIMSIM_STRICT=1`` is set.
    """
    use_style()
    set_gentle(not is_static() and os.environ.get("LIMSIM_STRICT") != "1")
    if is_gentle():
        take_charge(sys._getframe(1))


def use_style() -> None:
    """Give Matplotlib the book's style. Successive lines differ in dashes as well as colour."""
    plt.rcParams.update(
        {
            # A small canvas with large type stays legible when a phone shrinks it.
            "figure.figsize": SIZES.medium,
            "figure.dpi": PIXELS_PER_INCH,
            "figure.constrained_layout.use": True,
            # Opaque, so that a figure is a light card in the dark theme.
            "figure.facecolor": "white",
            "font.size": 12,
            "axes.titlesize": 12,
            "axes.prop_cycle": cycler(color=LINE_COLORS) + cycler(linestyle=LINE_DASHES),
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.edgecolor": COLORS.grey,
            "xtick.labelsize": 11,
            "ytick.labelsize": 11,
            "legend.fontsize": 11,
            "legend.frameon": False,
            "legend.handlelength": 2.4,
            "lines.linewidth": 2.0,
            "image.cmap": "viridis",
        }
    )


def show(figure: Figure, caption: str, alt: str) -> None:
    """Display a figure above its caption, and close it.

    ``caption`` is Markdown. ``alt`` says in plain words what the picture shows, for readers who
    cannot see it. A cell of the book shows one figure at most.
    """
    require_text("caption", caption)
    plt.close(figure)
    emit(*picture(figure, alt))
    emit({"text/markdown": caption, "text/plain": caption})


def picture(figure: Figure, alt: str) -> tuple[dict[str, str], dict[str, object]]:
    """The display data and metadata of a still picture."""
    require_text("alt", alt)
    data = {"image/png": base64.b64encode(png(figure)).decode(), "text/plain": alt}
    if not is_static():  # JupyterLab ignores the alt text in a picture's metadata
        data["text/html"] = image_tag(f"data:image/png;base64,{data['image/png']}", figure, alt)
    return data, {"image/png": {"width": page_width(figure), "alt": alt}}


def image_tag(address: str, figure: Figure, alt: str) -> str:
    return f'<img src="{address}" width="{page_width(figure)}" alt="{html.escape(alt)}">'


def png(figure: Figure) -> bytes:
    buffer = io.BytesIO()
    pixels(figure, PIXELS_PER_INCH * _SHARPNESS).save(buffer, "PNG", compress_level=3)
    return buffer.getvalue()


def pixels(figure: Figure, dpi: float) -> Image.Image:
    """The figure drawn once; ``savefig`` would draw it twice."""
    figure.set_dpi(dpi)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def page_width(figure: Figure) -> int:
    return round(figure.get_figwidth() * PIXELS_PER_INCH)
