"""Holding what a chapter computed against what its source printed."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from limsim._core import _validate
from limsim.notebook._audit import _display, _exhibits
from limsim.notebook._audit._errata import errata_for
from limsim.notebook._audit._judging import Finding, Result, agrees, as_result, cell_key, judge
from limsim.notebook._audit._printed import is_result, layout, printed_cells
from limsim.notebook._audit._wording import wording
from limsim.notebook._gentle import CheckFailed, is_gentle, noting_failure, remark
from limsim.notebook._output import emit

RECORD = "limsim.verdict"


def verdict(exhibit: str, recomputed: Any, *, literal: Any = None) -> None:
    """Show recomputed results beside the source's, and raise if a difference is unexplained.

    Parameters
    ----------
    exhibit
        An id such as ``"abrams1975-table03"``, ``"schoener1976-fig06"`` or ``"abrams2008-text"``.
    recomputed
        For a table, every cell: a DataFrame with the labels of :func:`printed`, an array of that
        shape, or a dictionary keyed by ``(row, column)``. A cell is a number, a :class:`Sample` or
        a :class:`Claim`. For a figure, a dictionary from each feature, in words, to whether it
        holds (or a :class:`Claim`). For a work's text, a dictionary of any of its printed numbers
        and any features; a table may have features too.
    literal
        For a table that matches only under a corrected reading: its cells when it is read
        literally. The errata must say how many of those disagree.
    """
    with noting_failure(_mismatch(exhibit, [])):
        _give_verdict(exhibit, recomputed, literal)


def results_due(exhibit: str) -> list[str]:
    """The printed results and errata that some chapter of the book must report."""
    due = [cell_key(row, column) for row, column in printed_cells(exhibit) if is_result(column)]
    due += [key for erratum in errata_for(exhibit) if not erratum.retired for key in erratum.keys]
    return list(dict.fromkeys(due))


def _give_verdict(exhibit: str, recomputed: Any, literal: Any) -> None:
    kind = _exhibits.find(exhibit).kind
    errata = errata_for(exhibit)
    cells = printed_cells(exhibit)
    source = {cell_key(*cell): text for cell, text in cells.items()}
    results = _results(recomputed, cells, complete=kind == "table")
    as_read = {} if literal is None else _results(literal, cells, complete=True)
    misread = {key for key in as_read.keys() & source if not agrees(as_read[key], source[key])}
    findings = [
        judge(key, source.get(key), result, errata, key in misread)
        for key, result in results.items()
    ]

    problems = [f"{finding.key}: {finding.problem}" for finding in findings if finding.problem]
    due = [erratum for erratum in errata if not (erratum.later or erratum.retired)]
    if kind != "text":  # the text's entries are spread over chapters, and the build adds them up
        missing = [key for erratum in due for key in erratum.pinned if key not in results]
        problems += [f"{key}: has an erratum, but no result" for key in missing]
    if literal is None:
        if any(erratum.literal_misses for erratum in due):
            problems.append("an erratum corrects the reading, so pass literal= too")
    elif len(misread) != (pinned := sum(erratum.literal_misses for erratum in errata)):
        problems.append(
            f"read literally, {len(misread)} cells disagree, but the errata pin {pinned}"
        )

    if problems and is_gentle():
        remark(_mismatch(exhibit, [finding for finding in findings if finding.problem]))
        return
    record = {"exhibit": exhibit, "findings": [asdict(finding) for finding in findings]}
    emit(_display.bundle(exhibit, findings, errata), {RECORD: record})
    if problems:
        raise CheckFailed(f"Unexplained in {exhibit}:\n  " + "\n  ".join(problems))


def _mismatch(exhibit: str, moved: list[Finding]) -> str:
    sentence = (
        f"With your numbers, the results no longer all match {_exhibits.find(exhibit).title}."
    )
    if not moved:
        return sentence
    first, words = moved[0], wording(exhibit)
    if first.printed is None:
        return f"{sentence} One that differs is this: {words.sentence(first.key)}."
    return (
        f"{sentence} For example, for “{words.name(first.key)}” the source has {first.printed}, "
        f"and you have {first.recomputed or 'another result'}."
    )


def _results(given: Any, cells: dict[tuple[str, str], str], complete: bool) -> dict[str, Result]:
    entries = given if isinstance(given, Mapping) else _entries_of_table(given, cells)
    if not entries:
        _validate.refuse("recomputed", given, "hold at least one result")
    results = {}
    for key, value in entries.items():
        if not isinstance(key, str) and key not in cells:
            _validate.refuse("each key", key, "be a feature in words or a printed (row, column)")
        name = key if isinstance(key, str) else cell_key(*key)
        results[name] = as_result(name, value)
    missing = [cell for cell in cells if cell not in entries]
    if complete and missing:
        raise ValueError(f"recomputed lacks {len(missing)} printed cells, the first {missing[0]}")
    return results


def _entries_of_table(table: Any, cells: dict[tuple[str, str], str]) -> dict[Any, Any]:
    if not cells:
        _validate.refuse("recomputed", table, "be a dictionary of features")
    rows, columns = layout(cells)
    if hasattr(table, "columns"):
        if set(table.index) != set(rows) or set(table.columns) != set(columns):
            _validate.refuse("the labels", [*table.columns, *table.index], "be the printed table's")
        table = table.loc[rows, columns]
    grid = np.asarray(table, dtype=object)
    if grid.shape != (len(rows), len(columns)):
        _validate.refuse("the shape of recomputed", grid.shape, f"be {len(rows), len(columns)}")
    return {(row, column): grid[rows.index(row), columns.index(column)] for row, column in cells}
