"""Vertices and faces, as the native module takes them."""

from collections.abc import Sized
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Refusal, bad_index, indices, out_of_range, points
from ._native import Input


def mesh_input(name: str, vertices: Any, faces: Any) -> Input:
    """The mesh, or a failed row that says what is wrong with its arrays."""
    try:
        vertices = points(vertices)
        corners, sizes = _corners(faces)
        # The native side checks whatever int64 holds exactly.
        if corners.dtype.kind == "f" or (corners.dtype.kind, corners.itemsize) == ("u", 8):
            check_corners(corners, sizes, len(vertices))
    except Refusal as refusal:
        return Input.failed(name, refusal.note, str(refusal))
    return Input.mesh(name, vertices.tobytes(), corners.astype(np.int64, copy=False).tobytes(), sizes)


def check_corners(corners: NDArray[Any], sizes: int | list[int], vertex_count: int) -> None:
    for corner in np.flatnonzero(out_of_range(corners, vertex_count))[:1]:
        face = corner // sizes if isinstance(sizes, int) else np.searchsorted(np.cumsum(sizes), corner, "right")
        raise bad_index(int(face), corners.flat[corner], vertex_count)


def _corners(faces: Any) -> tuple[NDArray[Any], int | list[int]]:
    """All the faces' indices, with the size of every face or of each."""
    try:
        table = indices(faces, "faces")
    except Refusal:
        if isinstance(faces, list | tuple) or (isinstance(faces, np.ndarray) and faces.dtype == object and faces.ndim):
            return _polygon_corners(faces)
        raise
    if table.size == 0:
        raise Refusal("there are no faces", "empty")
    if table.ndim != 2 or table.shape[1] < 3:
        raise Refusal(f"`faces` must have the shape (m, k) with k at least 3, not {table.shape}")
    return table, table.shape[1]


def _polygon_corners(faces: Any) -> tuple[NDArray[Any], list[int]]:
    sizes = [len(face) if isinstance(face, Sized) and getattr(face, "ndim", 1) > 0 else 0 for face in faces]
    if min(sizes, default=3) < 3:
        raise Refusal(f"face {sizes.index(min(sizes))} is not a list of at least three vertices")
    corners = indices(list(chain.from_iterable(faces)), "faces")
    if corners.ndim != 1:
        raise Refusal("each face must be a flat list of vertex numbers")
    return corners, sizes
