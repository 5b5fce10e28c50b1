"""What the functions share: from bodies and a job to a result and its warnings."""

import os
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

from numpy.typing import ArrayLike

from . import _integrators, _native
from ._batch import Batch
from ._bodies import Bodies, describe, each_body, lack_cell_arrays
from ._keywords import listed
from ._result import AnyResult, Check, Result
from ._trouble import BodyError, BodyWarning, complaints

_WARNINGS_SHOWN = 20


@dataclass
class Modelling:
    """The keywords that make bodies of the input."""

    scale: ArrayLike | None = None
    per: str | None = None
    region: str | None = None
    model: str = "solid"
    overlap: str = "union"
    unit: str | None = None
    assume_unit: str | None = None
    geometry: str | None = None
    package: Mapping[str, str | os.PathLike[str]] | None = None

    def keywords(self) -> dict[str, object]:
        return vars(self) | {
            "scale": None if self.scale is None else listed(self.scale, "scale"),
            "package": list((self.package or {}).items()),
        }

    def check_for_a_batch(self) -> None:
        if self.scale is not None or self.per is not None or self.model != "solid":
            raise ValueError("`scale`, `per` and `model` do not apply to a Batch; give (vertices, faces) pairs")
        if self.unit is not None or self.assume_unit is not None:
            raise ValueError("a Batch has no unit; convert its vertices, or give (vertices, faces) pairs")
        if self.region is not None:
            raise ValueError("a Batch has no regions; give a grid")


@dataclass
class Call:
    bodies: Bodies
    modelling: Modelling
    backend: str
    precision: str
    threads: int | None
    strict: bool

    def run(
        self,
        job: _native.Job,
        kind: type[AnyResult],
        degree: int = 0,
        *,
        by_body: bool = False,
        by_region: bool = False,
    ) -> AnyResult:
        """`by_body` is for a job that treats each body as a file of its own, `by_region` for one that names parts."""
        result, table = self.rows(job, kind, degree, by_body=by_body, by_region=by_region)
        self.report(result, table, stacklevel=4)
        return result

    def rows(
        self,
        job: _native.Job,
        kind: type[AnyResult],
        degree: int = 0,
        *,
        by_body: bool = False,
        by_region: bool = False,
    ) -> tuple[AnyResult, _native.Table]:
        """The same without its report, and with the table."""
        with self.integrator() as integrator:
            table = self._table(integrator, job, by_body, by_region)
        return kind._of(table, degree, self._refusals(table)), table

    def _refusals(self, table: _native.Table) -> dict[int, str]:
        """A body of a batch has a row for each function, and a single one for each value of the parameters too."""
        if not isinstance(self.bodies, Batch) or not self.bodies._refusals:
            return {}
        copies = sum(count for _, count in table.spaces()) // len(self.bodies)
        return {body * copies + copy: text for body, text in self.bodies._refusals.items() for copy in range(copies)}

    @contextmanager
    def integrator(self) -> Iterator[_native.Integrator]:
        integrator = _integrators.integrator(self.backend, self.precision, self.threads)
        try:
            yield integrator
        except (KeyboardInterrupt, RuntimeError):
            # The threads are still busy, or the device is lost.
            _integrators.retire(integrator)
            raise

    def report(self, result: Result, table: _native.Table, *, stacklevel: int) -> None:
        """Warns of bad rows and of what was passed over, or raises."""
        troubles = [] if table.is_all_ok else list(complaints(result))
        if self.strict and troubles:
            raise BodyError("\n".join(troubles), result)
        shown = [f"input: {text.removeprefix(': ')}" for text in dict.fromkeys(table.warnings)]
        if len(shown) > _WARNINGS_SHOWN:
            shown[_WARNINGS_SHOWN:] = [f"input: there are {len(shown) - _WARNINGS_SHOWN} more such warnings"]
        # The faults of meshes and links are what `check` was asked for.
        for text in shown if isinstance(result, Check) else troubles + shown:
            warnings.warn(text, BodyWarning, stacklevel=stacklevel)

    def _table(self, integrator: _native.Integrator, job: _native.Job, by_body: bool, by_region: bool) -> _native.Table:
        names = job.array_names
        if names and lack_cell_arrays(self.bodies):
            raise ValueError(f"unknown name `{names[0]}`; if it is a parameter, give its value in `set`")
        if isinstance(self.bodies, Batch):
            self.modelling.check_for_a_batch()
            return _native.run_batch(integrator, job, self.bodies._buffers)

        per = self.modelling.per
        lacks_unit = self.modelling.unit is not None and self.modelling.assume_unit is None
        # Polygons in arrays are one input, which must not be summed or failed as a whole.
        in_arrays = not by_body and per not in ("file", "region") and not lacks_unit
        with_arrays = bool(names) or by_region or per == "region"

        def inputs(body: object, position: int) -> list[_native.Input]:
            is_divided = per in ("object", "region")
            return describe(body, position, per_object=is_divided, in_arrays=in_arrays, with_arrays=with_arrays)

        bodies = each_body(self.bodies, in_arrays=in_arrays)
        return _native.run(integrator, job, bodies, inputs, self.modelling.keywords())
