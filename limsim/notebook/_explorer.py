"""Figures with sliders: live in Jupyter, drawn in advance for the site, still in print."""

import html
import json
import math
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from itertools import count, product
from typing import Any, TypeAlias

import matplotlib.pyplot as plt
import numpy as np
from IPython.display import display
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from limsim._core import _validate
from limsim.notebook import _frames
from limsim.notebook._cells import resumption
from limsim.notebook._output import (
    PRINT_CAPTION,
    emit,
    is_static,
    require_text,
    to_markdown,
    with_styles,
)
from limsim.notebook._style import image_tag, picture

_MOST_FRAMES = 80
_MOST_BYTES = 1_500_000

_Picture: TypeAlias = tuple[dict[str, str], dict[str, object]]
_Positions: TypeAlias = tuple[list[Bbox], list[tuple[float, float]]]


@dataclass(frozen=True, init=False)
class Slider:
    """One control of an explorer.

    Parameters
    ----------
    label
        Its name, in plain text.
    values
        The numbers or words that it steps through. A dictionary maps the words shown to the values
        passed, as in ``{"normal": Normal(), "Laplace": Laplace()}``.
    start
        The value (for a dictionary, the word) shown first. By default, the first.
    """

    label: str
    _names: tuple[str, ...]
    _values: tuple[Any, ...]
    _start: int

    def __init__(
        self, label: str, values: Iterable[Any] | Mapping[str, Any], start: Any = None
    ) -> None:
        require_text("label", label)
        keys = list(values)
        names = tuple(map(_name, keys))
        if len(set(names)) < max(len(names), 2):
            _validate.refuse("values", names, "hold two or more different values")
        if start is not None and _name(start) not in names:
            _validate.refuse("start", start, "be one of the slider's values")
        _validate.store(
            self,
            label=label,
            _names=names,
            _values=tuple(values.values() if isinstance(values, Mapping) else keys),
            _start=0 if start is None else names.index(_name(start)),
        )


class Buttons(Slider):
    """A row of buttons for a few categories. The arguments are those of :class:`Slider`."""


def explore(draw: Callable[..., Figure], alt: str, /, **sliders: Slider) -> None:
    """Show ``draw(**values)`` under a slider or a row of buttons for each of its arguments.

    ``draw`` returns a new figure, and ``alt`` describes it in plain words. For the site, every
    combination of values is drawn in advance: there may be 80 at most, weighing 1.5 MB in all, and
    a slider that changes nothing is an error.
    """
    require_text("alt", alt)
    if not sliders or not all(isinstance(slider, Slider) for slider in sliders.values()):
        _validate.refuse("sliders", sliders, "be one or more of name=Slider(label, values)")

    layouts: dict[str, _Positions] = {}

    def figure_at(steps: Iterable[int]) -> Figure:
        chosen = zip(sliders.items(), steps, strict=True)
        figure = draw(**{name: slider._values[step] for (name, slider), step in chosen})
        if not isinstance(figure, Figure):
            _validate.refuse("draw", figure, "return a Matplotlib figure")
        plt.close(figure)
        _lay_out(figure, layouts)
        return figure

    present = _show_static if is_static() else _show_live
    present(figure_at, alt, list(sliders.values()))


def _name(value: Any) -> str:
    return f"{round(value, 12):.4g}" if isinstance(value, float) else str(value)


def _lay_out(figure: Figure, known: dict[str, _Positions]) -> None:
    """Reuse the layout of a frame with the same axes: it costs twice as much as the drawing."""
    engine = figure.get_layout_engine()
    if engine is None or figure.subfigs:
        return
    key = repr(
        [figure.get_size_inches(), len(figure.legends), len(figure.texts)]
        + [
            (ax.axis(), ax.get_xlabel(), ax.get_ylabel(), len(ax.get_title().splitlines()))
            for ax in figure.axes
        ]
    )
    if key not in known:
        engine.execute(figure)
        boxes = [ax.get_position(original=True).frozen() for ax in figure.axes]
        known[key] = boxes, [text.get_position() for text in figure.texts]
    figure.set_layout_engine("none")
    for ax, box in zip(figure.axes, known[key][0], strict=True):
        ax.set_position(box)
    for text, position in zip(figure.texts, known[key][1], strict=True):
        text.set_position(position)


def _show_live(
    figure_at: Callable[[Iterable[int]], Figure], alt: str, sliders: list[Slider]
) -> None:
    """The picture is an ordinary output and no widget, so that a saved notebook keeps it."""
    import ipywidgets

    class Controls(ipywidgets.VBox):
        def __repr__(self) -> str:  # shown where widgets are not
            return "Run the notebook to use this figure's controls."

    def drawn() -> _Picture:
        data, metadata = picture(figure_at(control.index for control in controls), alt)
        data["text/html"] = f'<div class="limsim-redrawn">{data["text/html"]}</div>'
        return with_styles(data), metadata

    def show_in_panel(data: dict[str, str], **options: Any) -> None:
        with panel:
            display(data, **options)

    controls = [_widget(slider) for slider in sliders]
    panel, resumed = ipywidgets.Output(), resumption()
    data, metadata = drawn()
    display(Controls([*controls, panel]))
    if "google.colab" in sys.modules:  # as ipywidgets' own interact does, which Colab supports
        replace = show_in_panel
        replace(data, metadata=metadata, raw=True)
    else:
        handle = display(data, metadata=metadata, raw=True, display_id=True)
        replace = handle.update if handle else show_in_panel  # there is none outside IPython

    def redraw(change: object) -> None:
        panel.clear_output(wait=replace is show_in_panel)
        redrawn = None
        with panel, resumed():  # the panel shows any error or note, and swallows it
            redrawn = drawn()
        if redrawn:  # outside the panel, whose front end takes every message for its own
            replace(redrawn[0], metadata=redrawn[1], raw=True)

    for control in controls:
        control.observe(redraw, "index")


def _widget(slider: Slider) -> Any:
    import ipywidgets

    common = {"options": slider._names, "index": slider._start, "description": slider.label}
    style = {"description_width": "initial"}
    if isinstance(slider, Buttons):
        return ipywidgets.ToggleButtons(**common, style=style | {"button_width": "auto"})
    layout = {"width": "min(40em, 95%)"}
    return ipywidgets.SelectionSlider(**common, continuous_update=False, style=style, layout=layout)


def _show_static(
    figure_at: Callable[[Iterable[int]], Figure], alt: str, sliders: list[Slider]
) -> None:
    shape = [len(slider._values) for slider in sliders]
    _validate.whole("the number of slider combinations", math.prod(shape), most=_MOST_FRAMES)
    start = tuple(slider._start for slider in sliders)
    first = figure_at(start)
    still, metadata = picture(first, alt)
    for encode in (_frames.svg, _frames.webp):  # pixels weigh less where there are very many marks
        frames = [encode(figure_at(steps)) for steps in product(*map(range, shape))]
        grid = np.array(["".join(frame) for frame in frames], dtype=object).reshape(shape)
        for axis, slider in enumerate(sliders):
            if np.all(grid == grid.take([0], axis)):
                raise ValueError(f"the slider {slider.label!r} does not change the picture")
        markup = (
            f'<div class="limsim-explorer" role="group" aria-label="Explorer">'
            f"<form hidden>{''.join(map(_control, sliders, count()))}</form>"
            f"{image_tag(grid[start], first, alt)}"
            f'<script type="application/json">{_frames.pack(frames)}</script></div>'
        )
        if len(markup) <= _MOST_BYTES:
            settings = "; ".join(f"{each.label}, {each._names[each._start]}" for each in sliders)
            caption = f"*The controls work on the website. Here:* {to_markdown(settings)}."
            emit({"text/html": markup, **still}, metadata | {PRINT_CAPTION: caption})
            return
    raise ValueError(
        f"the explorer weighs {len(markup) / 1e6:.2f} MB, over the limit of "
        f"{_MOST_BYTES / 1e6} MB: give its sliders fewer values"
    )


def _control(slider: Slider, place: int) -> str:
    label = html.escape(slider.label)
    if isinstance(slider, Buttons):
        buttons = "".join(
            f'<label><input type="radio" name="control{place}" value="{step}" autocomplete="off"'
            f"{' checked' * (step == slider._start)}><span>{html.escape(name)}</span></label>"
            for step, name in enumerate(slider._names)
        )
        return (
            f'<div class="limsim-buttons" role="radiogroup" aria-label="{label}">'
            f"<span>{label}</span><div>{buttons}</div></div>"
        )
    return (
        f'<label><span>{label}</span><input type="range" min="0" max="{len(slider._names) - 1}" '
        f'value="{slider._start}" autocomplete="off" aria-label="{label}" '
        f'data-names="{html.escape(json.dumps(slider._names))}">'
        f'<span class="limsim-value" aria-hidden="true"></span></label>'
    )
