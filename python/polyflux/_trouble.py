"""How a call tells of rows that cannot be trusted."""

from collections.abc import Iterator

import numpy as np

from ._result import Result


class BodyWarning(UserWarning):
    """Some rows failed or are approximate, or a part of the input was passed over.

    The text starts with "failed", "approximate" or "input", so that a filter can tell them apart.
    """


class BodyError(ValueError):
    """With `strict=True`, some rows failed or are approximate.

    Attributes:
        result: All the rows, the good ones too.
    """

    def __init__(self, message: str, result: Result) -> None:
        super().__init__(message)
        self.result = result

    def __reduce__(self) -> tuple[type["BodyError"], tuple[str, Result]]:
        return type(self), (str(self), self.result)


def complaints(result: Result) -> Iterator[str]:
    """A sentence on the failed rows and one on the approximate rows, if there are such."""
    for status in ("failed", "approximate"):
        rows = np.flatnonzero(result.status == status)
        for first in rows[:1]:
            label = " ".join(filter(None, (result.source[first], result.name[first])))
            place = f"row {first}" if label in ("", str(first)) else f"row {first}, {label}"
            yield f"{status}: {len(rows)} of {len(result)} rows. The first is {place}: {result.message[first]}"
