"""The rows of one call, as arrays."""

from __future__ import annotations

import copy
import operator
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Generic, SupportsIndex, cast, overload

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._columns import names, places
from ._rows import CheckRow, IntegralRow, MassRow, MomentsRow, Row, shown
from ._table import Texts, number_fields, of_runs

if TYPE_CHECKING:
    import pandas as pd
    from typing_extensions import TypeVar

    AnyRow = TypeVar("AnyRow", bound=Row, default=Row, covariant=True)
else:
    from typing import TypeVar

    AnyRow = TypeVar("AnyRow", bound=Row, covariant=True)

AnyResult = TypeVar("AnyResult", bound="Result")

_TEXTS = ("source", "name", "status", "notes", "message")

# A `repr` shows so many rows at each end.
_ROWS_SHOWN = 5


class Result(Generic[AnyRow]):
    """Rows in input order. Each field is an array whose first axis counts the rows, even if there is only one.

    A number that a row does not have is NaN. Vectors and matrices have the size n of the largest space among the rows,
    and a row in a smaller space is NaN along the axes that it lacks. `result[i]` is one row, in its own space.
    A slice, a mask or a list of positions gives a result with those rows.

    Attributes:
        source: The file, or "" for a body in memory.
        name: The object, cell or record. A body in memory without a name has its position in the input.
        status: "ok"; "repaired" (the numbers are the solid's own); "approximate" (they rest on a guess or miss the
            tolerance); or "failed" (there are none).
        notes: A tuple of codes, such as "open" or "bad-index".
        message: The cause, the place and the way out, or "" if the row is ok.
        unit: That of the row's lengths, such as "mm", or "" if it is not known.
        dimension: The body's own dimension, which may be less than that of its space.
        overlap: The sum of the parts' volumes less that of their union, where they differ.
    """

    source: NDArray[np.object_]
    name: NDArray[np.object_]
    status: NDArray[np.object_]
    notes: NDArray[np.object_]
    message: NDArray[np.object_]
    unit: NDArray[np.object_]
    dimension: NDArray[np.float64]
    overlap: NDArray[np.float64]

    _row: ClassVar[type[Row]] = Row
    _shown: ClassVar[tuple[str, ...]] = ()

    _spaces: NDArray[np.uint8]
    _widest: int
    _degree: int
    _numeric: tuple[str, ...]

    @classmethod
    def _of(cls: type[AnyResult], table: _native.Table, degree: int, refusals: Mapping[int, str]) -> AnyResult:
        result = cls()
        result._spaces, result._degree = of_runs(table.spaces(), np.uint8), degree
        result._widest = int(result._spaces.max(initial=0)) or 3
        numbers = number_fields(table, result._spaces, result._widest, degree)
        result._numeric = tuple(numbers)
        vars(result).update(numbers, _texts=Texts(table, len(result), refusals))
        if table.functions:
            vars(result)["function"] = np.resize(np.array(table.functions, dtype=object), len(result))
        return result

    if not TYPE_CHECKING:
        source = cached_property(lambda self: self._texts.source())
        name = cached_property(lambda self: self._texts.name())
        status = cached_property(lambda self: self._texts.status())
        notes = cached_property(lambda self: self._texts.notes())
        message = cached_property(lambda self: self._texts.message())
        unit = cached_property(lambda self: self._texts.unit())

    def __getstate__(self) -> dict[str, Any]:
        """A copy or a pickle has all its fields made."""
        state = vars(self) | {field: getattr(self, field) for field in self._fields()}
        state.pop("_texts", None)
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle from before there were units has none."""
        vars(self).update({"unit": np.full(len(state["status"]), "", dtype=object), **state})

    def __len__(self) -> int:
        """The number of rows."""
        return len(self._spaces)

    @overload
    def __getitem__(  # type: ignore[overload-overlap]
        self: AnyResult, rows: slice | Sequence[int] | NDArray[np.bool_] | NDArray[np.integer[Any]]
    ) -> AnyResult: ...
    @overload
    def __getitem__(self, rows: SupportsIndex) -> AnyRow: ...
    def __getitem__(self, rows: Any) -> Any:
        """One row, with the same fields as attributes; or a result with some of the rows."""
        if not isinstance(rows, slice) and np.ndim(rows) != 1:
            return self._one(operator.index(rows))
        # NumPy would take a tuple for an index on each axis.
        rows = list(rows) if isinstance(rows, tuple) else rows
        some = copy.copy(self)
        vars(some).update({field: getattr(self, field)[rows] for field in (*self._fields(), "_spaces")})
        return some

    def _fields(self) -> tuple[str, ...]:
        return (*_TEXTS, *self._last_texts(), *self._numeric)

    def _last_texts(self) -> tuple[str, ...]:
        return ("unit", "function") if "function" in vars(self) else ("unit",)

    def _one(self, row: int) -> AnyRow:
        fields = {field: getattr(self, field)[row] for field in self._fields()}
        space = int(self._spaces[row]) or self._widest
        for field in self._numeric:
            value = fields[field]
            if value.ndim == 0:
                fields[field] = float(value)
            elif space != self._widest:
                own = value.ravel()[places(field, space, self._widest, self._degree)]
                fields[field] = own.reshape(space, space) if value.ndim == 2 else own
        return cast("AnyRow", self._row(**fields))

    def __iter__(self) -> Iterator[AnyRow]:
        return map(self._one, range(len(self)))

    def __repr__(self) -> str:
        counts = ", ".join(f"{count} {status}" for status, count in Counter(self.status).items()) or "no rows"
        title = f"<polyflux.{type(self).__name__} ({counts}): {', '.join(self._numeric)}>"
        if not len(self):
            return title
        numbers = sorted({*range(len(self))[:_ROWS_SHOWN], *range(len(self))[-_ROWS_SHOWN:]})
        table = [["", "body", "status", *self._shown], *map(self._cells, numbers)]
        if len(numbers) < len(self):
            table.insert(1 + _ROWS_SHOWN, ["…"] * len(table[0]))
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        return "\n".join([title, *("  ".join(map(str.ljust, cells, widths)).rstrip() for cells in table)])

    def _cells(self, number: int) -> list[str]:
        row = self._one(number)
        body = " ".join(f"{row.source} {row.name} {getattr(row, 'function', '')}".split())
        status = f"{row.status} ({', '.join(row.notes)})" if row.notes else row.status
        values = [getattr(row, field) for field in self._shown]
        texts = ["" if np.isnan(value).all() else shown(value, most=4) for value in values]
        return [str(number), body if len(body) <= 40 else f"…{body[-39:]}", status, *texts]

    def to_pandas(self) -> pd.DataFrame:
        """The rows with one number in each column, as in the command's CSV: `centroid_x`, `inertia_xy`, `moment_x*y`.

        There are columns for three dimensions, or for the largest space among the rows. Notes are joined by spaces.
        """
        return self._frame(max(self._widest, 3))

    def _frame(self, space: int) -> pd.DataFrame:
        """The rows, with the columns of this space and no others."""
        try:
            import pandas as pd
        except ImportError as error:
            raise ImportError("`to_pandas` needs pandas: pip install 'polyflux[pandas]'") from error

        texts: dict[str, Any] = {field: getattr(self, field) for field in _TEXTS}
        texts["notes"] = [" ".join(notes) for notes in self.notes]
        parts = [pd.DataFrame(texts, dtype=str)]
        for field in self._numeric:
            own = names(field, self._widest, self._degree)
            part = pd.DataFrame(getattr(self, field).reshape(len(self), len(own)), columns=own, copy=True)
            parts.append(part.reindex(columns=names(field, space, self._degree)))
        parts.append(pd.DataFrame({field: getattr(self, field) for field in self._last_texts()}, dtype=str))
        return pd.concat(parts, axis=1).astype({"dimension": "Int64"})


class MassProperties(Result[MassRow]):
    """What `mass_properties` gives, besides the fields of every `Result`.

    Attributes:
        volume: The measure in the body's own dimension: the area of a polygon or of a shell.
        boundary: The measure of the boundary. After a cut, that of the kept part of the original surface.
        section: The area of the cut, or of all the cuts. This field exists only with `below`.
        section_centroid, section_inertia: The cut's centroid, and its tensor about that as a sheet of density 1. These
            exist only with a single plane.
        mass: Density times volume.
        centroid: The centre of mass, of shape (rows, n).
        inertia: About the centroid, with −∫ρxy off the diagonal, of shape (rows, n, n).
        principal_moments: Ascending, of shape (rows, n).
        principal_axes: `principal_axes[row, i]` is the unit axis of moment `i`. Together they are right-handed.
        inertia_about: The inertia about the point `about`. This field exists only with that keyword.
    """

    _row = MassRow
    _shown = ("volume", "mass", "centroid")

    volume: NDArray[np.float64]
    boundary: NDArray[np.float64]
    section: NDArray[np.float64]
    mass: NDArray[np.float64]
    centroid: NDArray[np.float64]
    inertia: NDArray[np.float64]
    principal_moments: NDArray[np.float64]
    principal_axes: NDArray[np.float64]
    inertia_about: NDArray[np.float64]
    section_centroid: NDArray[np.float64]
    section_inertia: NDArray[np.float64]


class Rewritten(MassProperties):
    """What `rewrite` gives: the mass properties of the links that have geometry.

    Attributes:
        changed: The names of the links whose blocks were replaced or added.
    """

    changed: tuple[str, ...]


class Moments(Result[MomentsRow]):
    """What `moments` gives, besides the fields of every `Result`.

    Attributes:
        moments: The integral of each monomial, of shape (rows, count), in graded order: 1, x, y, z, x², xy, xz, y², …
    """

    _row = MomentsRow
    _shown = ("moments",)

    moments: NDArray[np.float64]

    @property
    def exponents(self) -> NDArray[np.int64]:
        """The exponents of the monomial in each column of `moments`, of shape (count, n)."""
        return np.array(_native.exponents(self._widest, self._degree), dtype=np.int64)


class Integral(Result[IntegralRow]):
    """What `integrate` gives, besides the fields of every `Result`.

    Attributes:
        value: The integral.
        imaginary: Its imaginary part, where z₀ is complex.
        error_estimate: A bound on the absolute error, where one is known.
        function: The row's text, callable or key. This field exists only for a list or a dict of functions.
    """

    _row = IntegralRow
    _shown = ("value", "error_estimate")

    value: NDArray[np.float64]
    imaginary: NDArray[np.float64]
    error_estimate: NDArray[np.float64]
    function: NDArray[np.object_]


class Check(Result[CheckRow]):
    """What `check` gives, besides the fields of every `Result`.

    Attributes:
        vertices, faces, parts, cavities: How many there are after repair.
        holes, sheets, non_manifold_edges, flipped_faces, duplicate_faces, collapsed_faces, welded_vertices,
            t_junctions: How many of each repair met.
        capped_area_share, capped_volume_share: How much of the surface and of the volume rests on caps, from 0 to 1.
        volume, centroid, principal_axes: Those of the repaired solid.
        stated_mass, stated_centroid, stated_inertia, stated_principal_moments: What a robot's link states.
        inertia, principal_moments: Those of the link's geometry, at the stated mass.
    """

    _row = CheckRow
    _shown = ("faces", "parts", "holes", "volume")

    vertices: NDArray[np.float64]
    faces: NDArray[np.float64]
    parts: NDArray[np.float64]
    cavities: NDArray[np.float64]
    holes: NDArray[np.float64]
    sheets: NDArray[np.float64]
    non_manifold_edges: NDArray[np.float64]
    flipped_faces: NDArray[np.float64]
    duplicate_faces: NDArray[np.float64]
    collapsed_faces: NDArray[np.float64]
    welded_vertices: NDArray[np.float64]
    t_junctions: NDArray[np.float64]
    capped_area_share: NDArray[np.float64]
    capped_volume_share: NDArray[np.float64]
    volume: NDArray[np.float64]
    centroid: NDArray[np.float64]
    principal_axes: NDArray[np.float64]
    stated_mass: NDArray[np.float64]
    stated_centroid: NDArray[np.float64]
    stated_inertia: NDArray[np.float64]
    stated_principal_moments: NDArray[np.float64]
    inertia: NDArray[np.float64]
    principal_moments: NDArray[np.float64]
