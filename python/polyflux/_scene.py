"""A trimesh Scene, which counts as a file of surfaces does."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Refusal, points
from ._mesh import check_corners, mesh_input
from ._native import Input


def scene_inputs(name: str, scene: Any, *, per_object: bool) -> list[Input]:
    """The scene's placed meshes: one input for each, named for its node, or one for all."""
    placed = list(_placed_meshes(scene))
    if not placed:
        return [Input.failed(name, "empty", "the scene has no meshes")]
    if per_object:
        return [mesh_input(*mesh) for mesh in placed]
    all_faces, start = [], 0
    for node, vertices, faces in placed:
        try:
            check_corners(faces, 3, len(vertices))
        except Refusal as refusal:
            return [Input.failed(name, refusal.note, f"node {node}: {refusal}")]
        all_faces.append(faces + start)
        start += len(vertices)
    return [mesh_input(name, np.concatenate([vertices for _, vertices, _ in placed]), np.concatenate(all_faces))]


def _placed_meshes(scene: Any) -> Iterator[tuple[str, NDArray[np.float64], NDArray[np.int64]]]:
    for node in scene.graph.nodes_geometry:
        transform, key = scene.graph[node]
        mesh = scene.geometry.get(key)
        if hasattr(mesh, "faces"):
            linear, shift = transform[:3, :3], transform[:3, 3]
            faces = np.asarray(mesh.faces).reshape(-1, 3)
            # A mirror would turn the faces inward.
            outward = faces[:, ::-1] if np.linalg.det(linear) < 0 else faces
            yield str(node), points(mesh.vertices) @ linear.T + shift, outward
