"""Showing a live model: in a notebook, on the site, and as a still in print."""

import html
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd
from IPython import get_ipython
from IPython.display import display

from limsim._core import _validate
from limsim.model import Model
from limsim.notebook import _frames
from limsim.notebook._cells import resumption
from limsim.notebook._explorer import Buttons
from limsim.notebook._live._assembly import Assembly
from limsim.notebook._live._inputs import Chance, Parameter, Population, in_words
from limsim.notebook._live._model import LiveModel
from limsim.notebook._live._niche_plane import NichePlane
from limsim.notebook._live._null_model import LiveNullModel
from limsim.notebook._live._script import STYLESHEET, script
from limsim.notebook._live._still import still
from limsim.notebook._live._views import TimeSeries, View
from limsim.notebook._output import (
    PRINT_CAPTION,
    emit,
    is_static,
    to_html,
    to_markdown,
    with_styles,
)
from limsim.notebook._style import image_tag, picture

_Shown = LiveModel | Assembly | NichePlane
_Output = tuple[dict[str, str], dict[str, object]]

# What keeps each of a notebook's live models up to date, by its function's name and its alt text.
_followers: dict[tuple[str, str], Callable[[Any], None]] = {}


def live(
    rates: Callable[..., Any] | Model,
    alt: str,
    /,
    *,
    populations: Mapping[str, Population],
    parameters: Mapping[str, Parameter | Buttons] | None = None,
    duration: float | Parameter,
    time: str | None = None,
    views: Sequence[View] = (TimeSeries(),),
    controls: Sequence[str] | None = None,
    noise: Chance | None = None,
    readouts: Callable[..., Mapping[str, Any]] | None = None,
    examples: Mapping[str, Mapping[str, Any]] | None = None,
    waits: bool = False,
) -> None:
    """Show a model that runs in the reader's browser, with no Python behind it.

    Raises ``ValueError`` if a function cannot be turned into JavaScript, or fails somewhere in the
    sliders' ranges. In Jupyter, defining the function again changes the model that is on show.

    Parameters
    ----------
    rates
        A function that returns a per-capita growth rate for each population. Its arguments are
        named after populations and parameters. Or a function of parameters that returns any of
        ``limsim``'s models, or a model itself.
    alt
        What the model shows, in plain words.
    populations
        Up to six, by name, in the order of the rates. A ``PairModel`` has R1, R2, N1 and N2.
    parameters
        By name. ``Buttons`` gives a choice among things that need not be numbers.
    duration
        The length of a run. The reader can make it ten times shorter or longer, unless it is a
        :class:`Parameter` with a range of its own.
    time
        The unit of time, in the plural.
    views
        One or more of :class:`TimeSeries`, :class:`PhasePlane`, :class:`ResourceAxis`,
        :class:`OutcomeMap`, :class:`Graph`, :class:`Individuals`, :class:`Patches` and
        :class:`Counts`.
    controls
        The names of the sliders to show; the others are folded. By default, the first three
        parameters.
    noise
        :class:`Noise`, :class:`Weather` or :class:`Drift`, if the model has an element of chance.
    readouts
        A function that returns a dictionary from words to numbers, for the line that says what is
        happening. Besides populations and parameters, it may take ``slopes``, the matrix of the
        per-capita rates' derivatives by the densities.
    examples
        Named settings to choose from, each a dictionary from names to values.
    waits
        Whether to open at time 0, because the whole run would give a prediction away.
    """
    if not isinstance(duration, Parameter):
        length = _validate.number("duration", duration, "positive")
        duration = Parameter(
            "Length of a run", length, length / 10, length * 10, unit=time or "", log=True
        )
    parameters = parameters or {}
    model = LiveModel(
        (lambda: rates) if isinstance(rates, Model) else rates,
        alt,
        populations,
        parameters,
        duration,
        time,
        views,
        list(parameters)[:3] if controls is None else controls,
        noise,
        readouts,
        examples or {},
        waits,
    )
    _show(model, rates)


def live_assembly(
    competition: Callable[..., Any],
    alt: str,
    /,
    *,
    capacity: Callable[..., Any],
    axis: tuple[str, float, float],
    parameters: Mapping[str, Parameter | Buttons],
    species: str,
    years: int = 10_000,
    controls: Sequence[str] = (),
    tests_spacing: bool = False,
) -> None:
    """Show many competitors, placed at random along an axis, sorting themselves out.

    Each species starts with one individual. Each year it multiplies by ``exp(1 - crowding / K)``,
    and it is lost below 0.01. The other arguments, and the errors, are as in :func:`live`.

    Parameters
    ----------
    competition
        The competition coefficient, as a function of parameters and of the ``distance`` between two
        species. It may also take ``hidden``, their distance on an unseen axis from 0 to 1.
    capacity
        A species' ``K``, as a function of parameters. It may also take the species' position,
        ``x``, and its own ``draw`` from the standard normal distribution.
    axis
        Its label and its two ends.
    species
        The name of the parameter that gives the number of species at the start, up to 200.
    years
        The length of a run, up to 20,000.
    tests_spacing
        Whether to open at the end of the run, and test the survivors for even spacing. Otherwise
        it opens at the start, and the reader can add invaders.
    """
    settings = (axis, parameters, species, years, controls, tests_spacing)
    _show(Assembly(competition, alt, capacity, *settings), competition)


def live_niche_plane(
    diet: Callable[..., Any],
    alt: str,
    /,
    *,
    axes: tuple[str, str],
    parameters: Mapping[str, Parameter | Buttons] | None = None,
    residents: int = 2,
    distance: float = 0.3,
    mortality: float = 0.05,
) -> None:
    """Show residents that the reader places on two niche axes, and the food left for a newcomer.

    Every diet is a circle one unit across. The food grows logistically, with ``r = K = 1``, and
    the picture shows the equilibrium. The other arguments, and the errors, are as in :func:`live`.

    Parameters
    ----------
    diet
        The capture rate at the distance ``r`` from a diet's centre, as a function of ``r`` and of
        parameters. It must be positive below 1/2, and is scaled to give an intake of 1 on ungrazed
        food.
    axes
        Their two labels.
    residents, distance, mortality
        The first values of three sliders: the number of resident species, up to 8; their distance
        from the centre, up to 0.75; and their mortality, from 0.001 to 0.5. That is shown as their
        requirement, since they need an intake equal to it.
    """
    _show(NichePlane(diet, alt, axes, parameters or {}, residents, distance, mortality), diet)


def live_null_model(table: pd.DataFrame, alt: str, /, *, recipe: str, axis: str) -> None:
    """Show data that the reader rearranges by chance, with a histogram of the results.

    Parameters
    ----------
    table, recipe
        ``"shams"`` splits 4 to 12 plots (the rows, with a column for each year) into halves in
        every way, and applies Welch's test. ``"spacing"`` scatters up to 30 species between the
        ends of one column of natural log masses, and finds the variance of the gaps. ``"overlap"``
        redraws the counts of up to 12 species (the rows) in up to 50 columns by RA2, RA3 or RA4,
        and finds the mean of Pianka's index.
    alt
        What the model shows, in plain words.
    axis
        The label of the data's axis.
    """
    model = LiveNullModel(table, alt, recipe, axis)
    emit(*_output(model, {"model": model.description}))


def _show(model: _Shown, function: object) -> None:
    data, metadata = _output(model, {"model": model.description})
    shell, name = get_ipython(), getattr(function, "__name__", "")
    if is_static() or shell is None or shell.user_ns.get(name) is not function:
        emit(data, metadata)
    else:
        _follow(shell, name, model, display(data, metadata=metadata, raw=True, display_id=True))


def simulator() -> None:
    """Show the simulator: each family of models, with every parameter open."""
    from limsim.notebook._live._families import families  # which loads them all

    models = families()
    described = [
        {"name": name, "title": title, "model": model.description}
        for name, (title, model) in models.items()
    ]
    _, first = next(iter(models.values()))
    emit(*_output(first, {"families": described, "hasAddress": is_static()}))


def _output(model: _Shown | LiveNullModel, content: dict[str, Any]) -> _Output:
    figure = still(model) if isinstance(model, LiveModel) else model.still()
    data, metadata = picture(figure, model.alt)
    packed = json.dumps(content, separators=(",", ":"), ensure_ascii=False).replace("<", r"\u003c")
    markup = (
        f'<div class="limsim-live" role="group" aria-label="Live model. {html.escape(model.alt)}">'
        f"{image_tag(''.join(_frames.webp(figure)), figure, model.alt)}"
        f'<script type="application/json">{packed}</script></div>'
    )
    if not is_static():  # the site links the same two files
        markup += f"<style>{STYLESHEET.read_text('utf-8')}</style><script>{script()}</script>"
    settings = "; ".join(
        f"{each['label']}, {in_words(each, each['value'])} {each.get('unit', '')}".strip()
        for each in model.description["inputs"]
        if each["name"] in model.controls
    )
    caption = "*On the website, this model runs.*"
    caption += f" *Here:* {to_markdown(settings)}." if settings else ""
    return data | {"text/html": markup}, metadata | {PRINT_CAPTION: caption}


def _follow(shell: Any, name: str, model: _Shown, handle: Any) -> None:
    """A function's own cell is open and the one that shows it is folded, so watch for an edit."""
    shown, resumed = model.function, resumption()

    def after_a_cell(result: Any) -> None:
        with resumed():  # in which an answer's function of the same name is not seen
            refresh()

    def refresh() -> None:
        nonlocal shown
        edited = shell.user_ns.get(name)
        if edited is shown or getattr(edited, "__name__", None) != name:
            return
        shown = edited
        try:
            changed = replace(model, function=edited)
            data, metadata = _output(changed, {"model": changed.description})
        except Exception as error:  # the reader's own code may raise anything
            note = f"This live model cannot run your {name}: {error}"
            data = {"text/html": f'<p class="limsim-note">{to_html(note)}</p>', "text/plain": note}
            metadata = {}
        handle.update(with_styles(data), metadata=metadata, raw=True)

    if earlier := _followers.get((name, model.alt)):
        shell.events.unregister("post_run_cell", earlier)
    _followers[name, model.alt] = after_a_cell
    shell.events.register("post_run_cell", after_a_cell)
