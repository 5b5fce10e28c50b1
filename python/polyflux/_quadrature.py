"""Points and weights for each row, in flat arrays."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._result import Result
from ._table import of_runs


@dataclass(frozen=True, eq=False)
class Quadrature:
    """What `quadrature` gives. It unpacks as `points, weights, offsets`.

    Attributes:
        points: Of shape (count, n), where n is the largest space among the rows. Other bodies lie along the first axes.
        weights: Of shape (count,). Those of a row add up to its volume.
        offsets: Row `i` has `points[offsets[i]:offsets[i + 1]]`. A row that failed has none.
        rows: The name, status and message of each row.
    """

    points: NDArray[np.float64]
    weights: NDArray[np.float64]
    offsets: NDArray[np.intp]
    rows: Result

    @classmethod
    def _of(cls, rows: Result, table: _native.Table) -> Quadrature:
        (*_, coordinates, _), (*_, weights, lengths) = table.take_rules()
        counts = of_runs(lengths, np.intp)
        offsets = np.concatenate([[0], np.cumsum(counts, dtype=np.intp)]).astype(np.intp)
        points = np.asarray(coordinates)
        if len(points) != offsets[-1] * rows._widest:
            points = np.zeros((offsets[-1], rows._widest))
            points[np.arange(rows._widest) < np.repeat(rows._spaces, counts)[:, None]] = np.asarray(coordinates)
        return cls(points.reshape(-1, rows._widest), np.asarray(weights), offsets, rows)

    def __iter__(self) -> Iterator[NDArray[Any]]:
        return iter((self.points, self.weights, self.offsets))

    def __repr__(self) -> str:
        return f"<polyflux.Quadrature of {len(self.weights)} points for {len(self.rows)} rows>"

    def sums(self, values: ArrayLike) -> NDArray[Any]:
        """The weighted sum over each row of values whose first axis counts the points. A failed row gives NaN."""
        given = np.asarray(values)
        if given.shape[:1] != self.weights.shape:
            raise ValueError(f"`values` has the shape {given.shape}, but there are {len(self.weights)} points")
        terms = (given.T * self.weights).T
        sums = np.zeros((len(self.rows), *terms.shape[1:]), dtype=terms.dtype)
        has_points = np.diff(self.offsets) > 0
        sums[has_points] = np.add.reduceat(terms, self.offsets[:-1][has_points])
        sums[self.rows.status == "failed"] = np.nan
        return sums
