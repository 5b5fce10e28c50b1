import numpy as np
import pytest
import trimesh
from numpy.testing import assert_allclose
from trimesh import creation
from trimesh.transformations import euler_matrix, translation_matrix

from polyflux import BodyWarning, mass_properties

POSE = translation_matrix([3, -2, 1]) @ euler_matrix(0.3, 1.1, -0.7)


def closed_meshes():
    meshes = [creation.box([1, 2, 3]), creation.icosphere(2), creation.cone(1, 3), creation.torus(2, 0.5)]
    return [mesh.apply_transform(POSE @ np.diag([1, 1.5, 0.7, 1])) for mesh in meshes]


def scene():
    """One box placed twice, once through a mirror, and some points."""
    scene = trimesh.Scene()
    scene.add_geometry(creation.box([1, 2, 3]), node_name="left", geom_name="box", transform=POSE)
    scene.graph.update("right", matrix=translation_matrix([20, 0, 0]) @ np.diag([-2, 1, 1, 1]), geometry="box")
    scene.add_geometry(trimesh.PointCloud(np.eye(3)))
    return scene


def test_closed_meshes_agree_with_trimesh():
    meshes = closed_meshes()
    for mesh, row in zip(meshes, mass_properties(meshes, density=2.5), strict=True):
        mesh.density = 2.5
        assert row.status == "ok"
        assert_allclose([row.volume, row.boundary, row.mass], [mesh.volume, mesh.area, mesh.mass], 1e-11)
        assert_allclose(row.centroid, mesh.center_mass, 1e-11)
        assert_allclose(row.inertia, mesh.moment_inertia, 1e-10)
        assert_allclose(row.principal_moments, mesh.principal_inertia_components, 1e-10)
        assert_allclose(
            row.principal_axes @ row.inertia @ row.principal_axes.T, np.diag(row.principal_moments), 0, 1e-9
        )


@pytest.mark.parametrize("extension", ["stl", "obj", "off", "ply", "glb"])
def test_the_files_that_trimesh_writes_agree_with_it(extension, tmp_path):
    mesh = closed_meshes()[3]
    mesh.export(tmp_path / f"torus.{extension}")
    assert_allclose(mass_properties(tmp_path, strict=True).inertia[0], mesh.moment_inertia, 1e-5)


def test_a_hull_agrees_with_trimesh():
    mesh = closed_meshes()[3]
    assert_allclose(mass_properties(mesh, model="hull").volume, [mesh.convex_hull.volume], 1e-10)


def test_a_scene_is_one_row_of_its_placed_meshes():
    (row,) = mass_properties(scene())
    assert (row.status, row.volume) == ("ok", pytest.approx(18))
    assert_allclose(row.centroid, (np.array([3, -2, 1]) + 2 * np.array([20, 0, 0])) / 3)


def test_a_scene_per_object_is_a_row_for_each_node():
    rows = mass_properties(scene(), per="object")
    assert {row.name: row.volume for row in rows} == pytest.approx({"left": 6, "right": 12})
    assert set(rows.status) == {"ok"}


def test_a_scene_agrees_with_the_file_made_from_it(tmp_path):
    solids = trimesh.Scene(closed_meshes())
    solids.export(tmp_path / "scene.glb")
    in_memory, from_file = mass_properties([solids, tmp_path / "scene.glb"])
    assert_allclose(in_memory.inertia, from_file.inertia, 1e-5)


def test_an_index_in_a_scene_cannot_reach_the_next_mesh():
    bad = creation.box()
    bad.faces[0, 0] = 8
    with pytest.warns(BodyWarning, match="names vertex 8"):
        mass_properties(trimesh.Scene([bad, creation.box()]))


def test_an_empty_mesh_and_an_empty_scene_are_failed_rows():
    with pytest.warns(BodyWarning):
        assert mass_properties([trimesh.Trimesh(), trimesh.Scene()]).notes.tolist() == [("empty",)] * 2
