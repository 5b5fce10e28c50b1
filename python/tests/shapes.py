"""Bodies whose properties are known in closed form."""

from itertools import product

import numpy as np

import polyflux

QUADS = np.array([[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]])
TRIANGLES = QUADS[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
SQUARE = {"polygon": [[[0, 0], [2, 0], [2, 2], [0, 2]]]}
TESSERACT = {"hull": list(product([0, 1], repeat=4))}


def box(size=(1, 2, 3), corner=(0, 0, 0)):
    return np.array(list(product([0.0, 1.0], repeat=3))) * size + corner, TRIANGLES.copy()


def boxes(count):
    """Box i has the volume i + 1."""
    return [box((1, 1, height + 1)) for height in range(count)]


def batch_of(meshes):
    vertices, faces = zip(*meshes, strict=True)
    return polyflux.Batch(
        np.concatenate(vertices),
        np.concatenate(faces),
        vertex_offsets=np.cumsum([0, *map(len, vertices)]),
        face_offsets=np.cumsum([0, *map(len, faces)]),
    )


def write_obj(path, *meshes):
    """The meshes as the objects part0, part1, …"""
    lines, first = [], 1
    for number, (vertices, faces) in enumerate(meshes):
        lines += [f"o part{number}", *(f"v {x} {y} {z}" for x, y, z in vertices)]
        lines += [f"f {a} {b} {c}" for a, b, c in faces + first]
        first += len(vertices)
    path.write_text("\n".join(lines) + "\n")
    return path
