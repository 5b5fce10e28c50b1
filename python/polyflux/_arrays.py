"""Arrays of any dtype and stride, as coordinates and indices, with nothing rounded away or wrapped around."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


class Refusal(ValueError):
    """Why some input is no body, with the note for its row."""

    def __init__(self, message: str, note: str = "invalid") -> None:
        super().__init__(message)
        self.note = note


def numbers(values: Any, what: str) -> NDArray[Any]:
    """An array of booleans, integers or floats."""
    if hasattr(values, "filled") and np.ma.is_masked(values):
        raise Refusal(f"`{what}` has masked entries; fill or remove them")
    try:
        array = np.asarray(values)
        if array.dtype == object:
            array = np.asarray(array.tolist())
        if array.dtype == object:
            array = array.astype(np.float64)
    except (ValueError, TypeError, OverflowError) as error:
        raise Refusal(f"`{what}` must be numbers, in rows of one length") from error
    if array.dtype.kind not in "biuf":
        raise Refusal(f"`{what}` must be real numbers, not {array.dtype}")
    return array


def points(values: Any) -> NDArray[np.float64]:
    """Vertices in space."""
    array = numbers(values, "vertices")
    if array.shape[1:] != (3,) and array.shape != (0,):
        raise Refusal(f"`vertices` must have the shape (n, 3), not {array.shape}")
    return array.astype(np.float64, copy=False).reshape(-1, 3)


def indices(values: Any, what: str) -> NDArray[Any]:
    """An array of integers or floats."""
    array = numbers(values, what)
    if array.dtype == bool:
        raise Refusal(f"`{what}` must be whole numbers, not bool")
    return array


def out_of_range(given: NDArray[Any], counts: int | NDArray[np.intp]) -> NDArray[np.bool_]:
    """Which indices are not whole numbers from 0 to below their count."""
    if given.dtype.kind == "f":
        given = np.where(given == np.floor(given), given, -1).astype(np.longdouble)
    return (given < 0) | (given >= counts)


def bad_index(face: int, index: object, count: int) -> Refusal:
    return Refusal(f"face {face} names vertex {index}, but there are {count} vertices", "bad-index")
