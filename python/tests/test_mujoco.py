import json

import mujoco
import numpy as np
import pytest
from numpy.testing import assert_allclose
from trimesh.transformations import euler_matrix

from polyflux import mass_properties
from shapes import box, write_obj

TURN = euler_matrix(0.3, 1.1, -0.7)[:3, :3]


def inertia(body):
    axes = np.empty(9)
    mujoco.mju_quat2Mat(axes, body.iquat)
    return axes.reshape(3, 3) @ np.diag(body.inertia) @ axes.reshape(3, 3).T


@pytest.mark.parametrize("extension", ["urdf", "xml"])
def test_mujoco_reports_the_inertia_of_a_turned_box_and_of_a_plate(extension, command, tmp_path):
    vertices, faces = box()
    brick = write_obj(tmp_path / "brick.obj", (vertices @ TURN.T, faces))
    plate = tmp_path / "plate.json"
    plate.write_text(json.dumps({"polygon": [(vertices[[0, 1, 3, 2]] @ TURN.T).tolist()]}))
    command("mass", brick, plate, "--density", 2, "-o", tmp_path / f"model.{extension}")
    model = mujoco.MjModel.from_xml_path(str(tmp_path / f"model.{extension}"))

    closed_forms = {"brick": ([0.5, 1, 1.5], [13, 10, 5]), "plate": ([0, 1, 1.5], [13, 9, 4])}
    for row, (name, (centre, diagonal)) in zip(
        mass_properties([brick, plate], density=2), closed_forms.items(), strict=True
    ):
        body = model.body(name)
        assert_allclose(body.mass, [12], 1e-12)
        assert_allclose(body.ipos, TURN @ centre, 1e-12)
        # MuJoCo stops its search for the principal axes at about a millionth of a radian.
        assert_allclose(inertia(body), TURN @ np.diag(diagonal) @ TURN.T, atol=1e-5)
        assert_allclose(inertia(body), row.inertia, atol=1e-5)
