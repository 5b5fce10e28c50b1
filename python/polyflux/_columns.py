"""Where each number of a field stands, in spaces of any dimension, and what its column is called."""

from functools import lru_cache
from itertools import product

import numpy as np
from numpy.typing import NDArray

from . import _native


@lru_cache(maxsize=64)
def names(field: str, space: int, degree: int) -> tuple[str, ...]:
    """The columns of the command's CSV for a field, in the order of its numbers. A larger space has all of them too."""
    axes = ["xyz"[axis] if axis < 3 else f"x{axis + 1}" for axis in range(space)]
    ranks = range(1, space + 1)
    match field:
        case "centroid":
            return tuple(f"centroid_{axis}" for axis in axes)
        case "inertia":
            return tuple(f"inertia_{row}{column}" for row, column in product(axes, axes))
        case "principal_moments":
            return tuple(f"principal_moment_{rank}" for rank in ranks)
        case "principal_axes":
            return tuple(f"principal_axis_{rank}_{axis}" for rank, axis in product(ranks, axes))
        case "moments":
            return tuple(f"moment_{_monomial(axes, powers)}" for powers in _native.exponents(space, degree))
        case _:
            return (field,)


def places(field: str, space: int, wider: int, degree: int) -> NDArray[np.intp]:
    """Where a field's numbers stand among those of a wider space."""
    place_of = {name: place for place, name in enumerate(names(field, wider, degree))}
    return np.array([place_of[name] for name in names(field, space, degree)], dtype=np.intp)


def _monomial(axes: list[str], powers: list[int]) -> str:
    factors = [axis if power == 1 else f"{axis}^{power}" for axis, power in zip(axes, powers, strict=True) if power]
    return "*".join(factors) or "1"
