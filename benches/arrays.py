"""polyflux against a trimesh loop, on small meshes that are already in memory.

Usage: python benches/arrays.py [--bodies N]

trimesh is timed as its users write it, with its processing turned off, and through the bare function behind that, which
is its fastest way. Neither inspects the mesh or finds the principal axes. polyflux does both for a list of pairs, and
the second for a Batch. Each time is the best of several runs, which take turns.
"""

import argparse
import os
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import trimesh
from numpy.typing import NDArray

import polyflux

Pair = tuple[NDArray[np.float64], NDArray[np.int64]]

ROUNDS = 3
FAST_RUNS_PER_ROUND = 10


def pebbles(count: int) -> list[Pair]:
    """Boxes, icosahedra, prisms and spheres of 12 to 80 triangles, each dented, stretched and moved."""
    make, random = trimesh.creation, np.random.default_rng(0)
    kinds = [make.box(), make.icosahedron(), make.cylinder(1, 2, sections=10), make.icosphere(1)]

    def pebble(kind: trimesh.Trimesh) -> Pair:
        dented = np.array(kind.vertices) * random.uniform(0.9, 1.1, (len(kind.vertices), 1))
        return dented * random.uniform(0.5, 2, 3) + random.uniform(-10, 10, 3), np.array(kind.faces)

    return [pebble(kinds[kind]) for kind in random.integers(len(kinds), size=count)]


def batch_of(meshes: list[Pair]) -> polyflux.Batch:
    vertices, faces = zip(*meshes, strict=True)
    return polyflux.Batch(
        np.concatenate(vertices),
        np.concatenate(faces),
        vertex_offsets=np.cumsum([0, *map(len, vertices)]),
        face_offsets=np.cumsum([0, *map(len, faces)]),
    )


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def largest_difference(ours: polyflux.MassProperties, theirs: list[Any]) -> float:
    """Relative to the largest entry of each body's volume, centroid or inertia."""

    def difference(own: NDArray[np.float64], field: str) -> float:
        other = np.array([body[field] for body in theirs]).reshape(len(theirs), -1)
        return float((abs(own.reshape(other.shape) - other).max(axis=1) / abs(other).max(axis=1)).max())

    pairs = [(ours.volume, "volume"), (ours.centroid, "center_mass"), (ours.inertia, "inertia")]
    return max(difference(own, field) for own, field in pairs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--bodies", type=int, default=10_000)
    meshes = pebbles(parser.parse_args().bodies)
    batch, objects = batch_of(meshes), [trimesh.Trimesh(*mesh, process=False) for mesh in meshes]

    peers: dict[str, Callable[[], list[Any]]] = {
        "Trimesh(…).mass_properties": lambda: [
            trimesh.Trimesh(*mesh, process=False).mass_properties for mesh in meshes
        ],
        "triangles.mass_properties": lambda: [trimesh.triangles.mass_properties(v.take(f, axis=0)) for v, f in meshes],
    }
    ways: dict[str, Callable[[], polyflux.MassProperties]] = {
        "polyflux, pairs": lambda: polyflux.mass_properties(meshes, strict=True),
        "polyflux, pairs, 1 thread": lambda: polyflux.mass_properties(meshes, strict=True, threads=1),
        "polyflux, Trimesh objects": lambda: polyflux.mass_properties(objects, strict=True),
        "polyflux, Batch": lambda: polyflux.mass_properties(batch, strict=True),
        "polyflux, Batch, 1 thread": lambda: polyflux.mass_properties(batch, strict=True, threads=1),
        "polyflux, making the Batch too": lambda: polyflux.mass_properties(batch_of(meshes), strict=True),
    }

    expected = peers["triangles.mass_properties"]()
    difference = max(largest_difference(way(), expected) for way in ways.values())
    if not difference < 1e-9:
        raise SystemExit(f"the results differ by {difference:.1e}")

    best = dict.fromkeys([*peers, *ways], float("inf"))
    for name, work in [*peers.items(), *list(ways.items()) * FAST_RUNS_PER_ROUND] * ROUNDS:
        best[name] = min(best[name], seconds(work))

    triangles = sum(len(faces) for _, faces in meshes)
    print(f"{len(meshes):,} meshes, {triangles:,} triangles, {os.cpu_count()} cores, trimesh {trimesh.__version__}")
    print(f"The results differ by at most {difference:.1e}.\n")
    print(f"{'':32}{'ms':>10}{'× Trimesh':>12}{'× triangles':>14}")
    as_written, bare = (best[name] for name in peers)
    for name, own in best.items():
        print(f"{name:32}{own * 1e3:10.1f}{as_written / own:12.1f}{bare / own:14.1f}")


if __name__ == "__main__":
    main()
