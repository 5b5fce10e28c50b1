import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

from polyflux import Batch, BodyWarning, integrate, mass_properties, moments
from shapes import batch_of, box, boxes

VERTICES, FACES = box()


def test_one_batch_serves_every_function_with_values_for_each_row():
    batch, volumes = batch_of(boxes(5000)), np.arange(1, 5001)
    assert len(batch) == 5000
    assert_allclose(mass_properties(batch, density=volumes).mass, volumes**2)
    assert_allclose(moments(batch, 1).moments[:, 3], volumes**2 / 2)
    assert_allclose(integrate(batch, "k * x", set={"k": volumes}).value, volumes**2 / 2)
    assert mass_properties(batch).name[-1] == "4999"


def test_a_batch_keeps_its_own_copy_and_pickles():
    vertices = VERTICES.astype(np.float32)
    batch = Batch(vertices, FACES.astype(np.uint8), vertex_offsets=[0, 8], face_offsets=[0, 12])
    vertices[:] = 0
    assert_allclose(mass_properties(pickle.loads(pickle.dumps(batch))).volume, [6])


@pytest.mark.parametrize("index", [-1, 8, 2**32, 0.5, np.nan])
def test_a_bad_index_fails_only_its_own_body(index):
    faces = FACES.astype(type(index))
    faces[7, 0] = index
    with pytest.warns(BodyWarning):
        result = mass_properties(batch_of([box(), (VERTICES, faces), box()]))
    assert_allclose(result.volume, [6, np.nan, 6])
    assert result.notes[1] == ("bad-index",)
    assert result.message[1] == f"face 7 names vertex {index}, but there are 8 vertices"


def test_an_open_an_inverted_and_an_empty_body_fail_without_repair():
    with pytest.warns(BodyWarning):
        result = mass_properties(batch_of([(VERTICES, FACES[1:]), (VERTICES, FACES[:, ::-1]), (VERTICES, FACES[:0])]))
    assert result.notes.tolist() == [("open",), ("inverted",), ("empty",)]


def test_a_batch_may_be_empty():
    assert len(mass_properties(Batch([], [], vertex_offsets=[0], face_offsets=[0]))) == 0


@pytest.mark.parametrize("offsets", [[], [0], [1, 12], [0, 13], [0, 9, 3, 12], [0, -1, 12], [0, 6, 12], [[0, 12]]])
def test_offsets_that_do_not_fit_are_refused(offsets):
    with pytest.raises(ValueError, match="face_offsets"):
        Batch(VERTICES, FACES, vertex_offsets=[0, 8], face_offsets=offsets)


def test_faces_that_are_not_triangles_are_refused():
    with pytest.raises(ValueError, match=r"\(m, 3\)"):
        Batch(VERTICES, FACES.reshape(9, 4), vertex_offsets=[0, 8], face_offsets=[0, 9])


@pytest.mark.parametrize("keywords", [{"scale": 2}, {"per": "component"}, {"model": "shell"}])
def test_a_keyword_that_a_batch_cannot_honour_is_refused(keywords):
    with pytest.raises(ValueError, match="do not apply to a Batch"):
        mass_properties(batch_of([box()]), **keywords)
