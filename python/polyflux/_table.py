"""From the native table to one array for each field."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import comb, prod
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._columns import places
from ._native import Table


def of_runs(runs: Sequence[tuple[object, int]], dtype: DTypeLike) -> NDArray[Any]:
    """Each value as many times in turn as its count says."""
    values = np.array([value for value, _ in runs], dtype=dtype)
    return np.repeat(values, np.array([count for _, count in runs], dtype=np.intp))


@dataclass
class Texts:
    """Makes the text fields. A large grid seldom needs them, so each waits until it is read."""

    table: Table
    count: int
    # The messages of the rows whose fault the caller knows better.
    refusals: Mapping[int, str]

    def source(self) -> NDArray[np.object_]:
        return of_runs(self.table.sources(), object)

    def name(self) -> NDArray[np.object_]:
        return np.fromiter(self.table.names(), dtype=object, count=self.count)

    def unit(self) -> NDArray[np.object_]:
        return of_runs(self.table.units(), object)

    def status(self) -> NDArray[np.object_]:
        return self._filled("ok", {row: code for row, code, _, _ in self._verdicts})

    def notes(self) -> NDArray[np.object_]:
        return self._filled((), {row: tuple(notes) for row, _, notes, _ in self._verdicts})

    def message(self) -> NDArray[np.object_]:
        return self._filled("", {row: self.refusals.get(row, message) for row, _, _, message in self._verdicts})

    @cached_property
    def _verdicts(self) -> list[tuple[int, str, list[str], str]]:
        return self.table.verdicts()

    def _filled(self, usual: object, others: Mapping[int, object]) -> NDArray[np.object_]:
        field = np.empty(self.count, dtype=object)
        field.fill(usual)
        for row, value in others.items():
            field[row] = value
        return field


def number_fields(table: Table, spaces: NDArray[np.uint8], widest: int, degree: int) -> dict[str, NDArray[np.float64]]:
    """Each field in the widest space, with NaN for what a row does not have."""
    fields = {}
    for field, rank, data, lengths in table.take_columns():
        shape = (comb(widest + degree, degree),) if field == "moments" else (widest,) * rank
        numbers, width = np.asarray(data), prod(shape)
        if len(numbers) != len(spaces) * width:
            rows = np.flatnonzero(of_runs(lengths, bool))
            padded = np.full((len(spaces), width), np.nan)
            layouts = {space: places(field, space, widest, degree) for space in np.unique(spaces[rows]).tolist()}
            _scatter(numbers, rows, spaces[rows], layouts, padded)
            numbers = padded
        fields[field] = numbers.reshape(len(spaces), *shape)
    return fields


def _scatter(
    numbers: NDArray[np.float64],
    rows: NDArray[np.intp],
    spaces: NDArray[np.uint8],
    layouts: Mapping[int, NDArray[np.intp]],
    padded: NDArray[np.float64],
) -> None:
    """Puts the numbers of some rows, which follow one another, at the places that each row's space has."""
    counts = np.zeros(len(rows), dtype=np.intp)
    for space, layout in layouts.items():
        counts[spaces == space] = len(layout)
    starts = np.cumsum(counts) - counts
    for space, layout in layouts.items():
        own = spaces == space
        padded[rows[own, None], layout] = numbers[starts[own, None] + np.arange(len(layout))]
