"""Many triangle meshes in flat arrays."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import bad_index, indices, out_of_range, points

_NO_VERTEX = 2**32 - 1


class Buffers(NamedTuple):
    vertices: bytes
    triangles: bytes
    vertex_offsets: bytes
    face_offsets: bytes


class Batch:
    """Closed triangle meshes in flat arrays, copied once for any number of calls. This is the fastest way in.

    A batch is not repaired, so its faces must be wound counter-clockwise as seen from outside. A body fails if an index
    is out of its range, or if a cheap test finds it open or inside out. `scale`, `per` and `model` do not apply.

    Args:
        vertices: The vertices of all bodies, of shape (n, 3).
        faces: The triangles of all bodies, of shape (m, 3). Indices count from the body's own first vertex.
        vertex_offsets: Body `i` has `vertices[vertex_offsets[i]:vertex_offsets[i + 1]]`. They run from 0 to n.
        face_offsets: Body `i` has `faces[face_offsets[i]:face_offsets[i + 1]]`. They run from 0 to m.

    Raises:
        ValueError: If an array has the wrong shape, or the offsets do not fit.
    """

    def __init__(
        self, vertices: ArrayLike, faces: ArrayLike, *, vertex_offsets: ArrayLike, face_offsets: ArrayLike
    ) -> None:
        vertices, faces = points(vertices), indices(faces, "faces")
        if faces.shape[1:] != (3,) and faces.shape != (0,):
            raise ValueError(f"`faces` must have the shape (m, 3), not {faces.shape}")
        faces = faces.reshape(-1, 3)
        vertex_offsets = _offsets(vertex_offsets, "vertex_offsets", len(vertices))
        face_offsets = _offsets(face_offsets, "face_offsets", len(faces))
        if len(vertex_offsets) != len(face_offsets):
            raise ValueError(f"there are {len(vertex_offsets)} `vertex_offsets` but {len(face_offsets)} `face_offsets`")

        vertex_counts = np.minimum(np.diff(vertex_offsets), _NO_VERTEX)
        bad = out_of_range(faces, np.repeat(vertex_counts, np.diff(face_offsets))[:, None])
        triangles = np.where(bad, 0, faces).astype(np.uint32)
        triangles[bad] = _NO_VERTEX
        self._buffers = Buffers(*(array.tobytes() for array in (vertices, triangles, vertex_offsets, face_offsets)))
        self._length = len(vertex_counts)

        # The kernels fail these bodies, but could not name the index that was given.
        corners = np.flatnonzero(bad)
        bodies, firsts = np.unique(np.searchsorted(face_offsets, corners // 3, "right") - 1, return_index=True)
        self._refusals = {
            int(body): str(bad_index(corner // 3 - face_offsets[body], faces.flat[corner], vertex_counts[body]))
            for body, corner in zip(bodies, corners[firsts], strict=True)
        }

    def __len__(self) -> int:
        """The number of bodies."""
        return self._length

    def __repr__(self) -> str:
        return f"<polyflux.Batch of {len(self)} bodies>"


def _offsets(values: ArrayLike, what: str, total: int) -> NDArray[np.intp]:
    given = indices(values, what)
    if given.ndim == 1 and given.size and not out_of_range(given, total + 1).any():
        offsets = given.astype(np.intp)
        if offsets[0] == 0 and offsets[-1] == total and (np.diff(offsets) >= 0).all():
            return offsets
    raise ValueError(f"`{what}` must be whole numbers that rise from 0 to {total}, one more than there are bodies")
