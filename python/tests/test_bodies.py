import json
import os
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from polyflux import BodyWarning, mass_properties
from shapes import QUADS, SQUARE, TRIANGLES, box, boxes, write_obj

VERTICES, FACES = box()


def with_index(index, dtype):
    faces = FACES.astype(dtype)
    faces[4, 1] = index
    return VERTICES, faces


def test_a_box_has_its_closed_form_properties():
    result = mass_properties(box(corner=(10, 0, 0)), density=2)
    assert_allclose([result.volume, result.boundary, result.mass, result.dimension], [[6], [22], [12], [3]])
    assert_allclose(result.centroid, [[10.5, 1, 1.5]])
    assert_allclose(result.inertia, [np.diag([13, 10, 5])], atol=1e-13)
    assert_allclose(result.principal_moments, [[5, 10, 13]])
    assert_allclose(abs(result.principal_axes), [np.eye(3)[::-1]], atol=1e-13)


@pytest.mark.parametrize(
    "body",
    [
        [VERTICES, FACES],
        (VERTICES.tolist(), FACES.tolist()),
        (list(VERTICES), list(FACES)),
        (pd.DataFrame(VERTICES), pd.DataFrame(FACES)),
        (VERTICES, QUADS),
        (VERTICES, [*QUADS[1:].tolist(), *TRIANGLES[:2].tolist()]),
        (VERTICES, np.array([*TRIANGLES[:2], *QUADS[1:]], dtype=object)),
        (np.asfortranarray(VERTICES), np.asfortranarray(FACES)),
        (np.repeat(VERTICES, 2, axis=1)[:, ::2], FACES[::-1]),
        (np.frombuffer(b"\0" + VERTICES.tobytes(), offset=1).reshape(-1, 3), FACES),
        SimpleNamespace(vertices=VERTICES, faces=FACES),
        {"vertices": VERTICES, "faces": FACES},
        {"hull": VERTICES.astype(np.longdouble)},
        {"halfspaces": [[1, 0, 0, 1], [0, 1, 0, 2], [0, 0, 1, 3], [-1, 0, 0, 0], [0, -1, 0, 0], [0, 0, -1, 0]]},
    ],
)
def test_every_form_of_a_body_gives_one_row_alone_and_two_when_doubled(body):
    assert mass_properties(body).volume.tolist() == pytest.approx([6])
    assert mass_properties((body, body)).volume.tolist() == pytest.approx([6, 6])


@pytest.mark.parametrize("dtype", ["i1", "u1", "i2", "i4", "u4", "u8", ">i8", ">u8", "f2", "f4", ">f8", "g", "O"])
def test_vertices_and_faces_may_have_any_real_dtype(dtype):
    assert_allclose(mass_properties([(VERTICES.astype(dtype), FACES), (VERTICES, FACES.astype(dtype))]).volume, [6, 6])


@pytest.mark.parametrize(
    ("body", "note", "words"),
    [
        (with_index(-1, "i8"), "bad-index", "face 4 names vertex -1, but there are 8"),
        (with_index(-1, "i1"), "bad-index", "vertex -1"),
        (with_index(8, "i8"), "bad-index", "vertex 8"),
        (with_index(2**32 + 4, "i8"), "bad-index", "vertex 4294967300"),
        (with_index(2**64 - 1, "u8"), "bad-index", "vertex 18446744073709551615"),
        (with_index(10**30, "O"), "bad-index", "face 4"),
        (with_index(4.5, "f4"), "bad-index", "face 4 names vertex 4.5"),
        (with_index(np.nan, "f8"), "bad-index", "vertex nan"),
        (with_index(np.inf, "f2"), "bad-index", "vertex inf"),
        ((VERTICES, [[0, 1, 2], [0, 1, 2, 3], [-2, 1, 2]]), "bad-index", "face 2 names vertex -2"),
        ((VERTICES, [[0, 1, 2], [0, 1, 2, 3], [0.5, 1, 2]]), "bad-index", "face 2 names vertex 0.5"),
        ((VERTICES, [[0, 1, 2], [0, 1]]), "invalid", "face 1"),
        ((VERTICES, [[0, 1, 2], 5]), "invalid", "face 1"),
        ((VERTICES, [[0, 1, 2], [0, 1, [2, 3]]]), "invalid", "`faces`"),
        ((VERTICES, FACES.ravel()), "invalid", "(36,)"),
        ((VERTICES, FACES[:, :2]), "invalid", "(12, 2)"),
        ((VERTICES, FACES > 0), "invalid", "bool"),
        ((VERTICES, FACES[:0]), "empty", "no faces"),
        ((VERTICES, None), "invalid", "`faces`"),
        ((VERTICES.T, FACES), "invalid", "(3, 8)"),
        ((VERTICES.ravel(), FACES), "invalid", "(24,)"),
        (([[0, 0, 0], [1, 0], [0, 1, 0]], FACES), "invalid", "rows of one length"),
        ((VERTICES + 1j, FACES), "invalid", "complex"),
        ((VERTICES.astype(str), FACES), "invalid", "real numbers"),
        ((np.ma.masked_equal(VERTICES, 3), FACES), "invalid", "masked"),
        ((np.where(VERTICES == 3, np.nan, VERTICES), FACES), "not-finite", "vertex 1"),
        ({"hull": [[0, 0], [1, np.inf], [0, 1]]}, "not-finite", "point 1"),
        ({"hull": object()}, "invalid", "a list of points"),
        ({(1, 2): 3}, "invalid", "JSON"),
        ("missing.stl", "invalid", "cannot be read"),
        (None, "unsupported", "NoneType"),
    ],
)
def test_a_bad_body_is_one_failed_row_that_names_the_cause(body, note, words):
    with pytest.warns(BodyWarning, match="failed: 1 of 3 rows. The first is row 1"):
        result = mass_properties([box(), body, box()])
    assert result.status.tolist() == ["ok", "failed", "ok"]
    assert result.notes[1] == (note,)
    assert words in result.message[1]
    assert "record 0" not in result.message[1]
    assert_allclose(result.volume, [6, np.nan, 6])
    assert np.isnan(result.inertia[1]).all()


@pytest.mark.parametrize("bodies", [None, 3, b"solid", VERTICES])
def test_what_is_neither_a_body_nor_a_list_is_a_type_error(bodies):
    with pytest.raises(TypeError, match="`bodies` must be"):
        mass_properties(bodies)


def test_a_mesh_in_memory_is_repaired():
    result = mass_properties((VERTICES, FACES[:, ::-1]))
    assert (result.status[0], result.notes[0], result.volume[0]) == ("repaired", ("reoriented",), pytest.approx(6))


def test_the_callers_arrays_are_not_changed():
    vertices, faces = box()
    mass_properties((vertices, faces), scale=-2)
    assert (vertices == VERTICES).all()
    assert (faces == FACES).all()


def test_rows_keep_their_order_through_a_long_generator():
    result = mass_properties(body for body in boxes(10_000))
    assert_allclose(result.volume, np.arange(1, 10_001))
    assert result.name[-1] == "9999"


def test_an_exception_in_a_generator_reaches_the_caller():
    def bodies():
        yield from boxes(5000)
        raise LookupError

    with pytest.raises(LookupError):
        mass_properties(bodies())


def test_no_bodies_give_no_rows():
    result = mass_properties([])
    assert (len(result), result.inertia.shape, len(result.to_pandas())) == (0, (0, 3, 3), 0)


def test_a_body_without_a_name_is_named_by_its_position():
    result = mass_properties([box(), SQUARE, {**SQUARE, "name": "plate"}])
    assert (result.name.tolist(), result.source.tolist()) == (["0", "1", "plate"], ["", "", ""])


def test_a_path_gives_a_row_for_each_file_or_record(tmp_path):
    write_obj(tmp_path / "a.obj", box())
    (tmp_path / "b.json").write_text(json.dumps([SQUARE, {"interval": [0, 5], "name": "rod"}]))
    result = mass_properties([tmp_path, str(tmp_path / "a.obj")])
    assert result.source.tolist() == [str(tmp_path / name) for name in ["a.obj", "b.json", "b.json", "a.obj"]]
    assert result.name.tolist() == ["", "0", "rod", ""]
    assert_allclose(result.volume, [6, 4, 5, 6])


def test_paths_may_come_in_an_array_or_a_series(tmp_path):
    paths = [str(write_obj(tmp_path / "a.obj", box()))] * 2
    for bodies in np.array(paths), list(np.array(paths)), pd.Series(paths, index=[7, 9]):
        assert_allclose(mass_properties(bodies).volume, [6, 6])


def test_a_file_name_need_not_be_utf8(tmp_path):
    assert_allclose(mass_properties(write_obj(tmp_path / os.fsdecode(b"\xff.obj"), box())).volume, [6])


def test_what_was_passed_over_is_told_once():
    with pytest.warns(BodyWarning, match="^input: .*densty") as caught:
        mass_properties([{**SQUARE, "densty": 2}] * 100)
    assert len(caught) == 1
