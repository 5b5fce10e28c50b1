import csv
import json
import pickle
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from numpy import nan
from numpy.testing import assert_allclose, assert_array_equal

from polyflux import BodyError, BodyWarning, MassProperties, MassRow, integrate, mass_properties, moments
from shapes import SQUARE, TESSERACT, box, boxes

MIXED = [SQUARE, box(), {"interval": [0, 2]}]


def test_a_smaller_space_is_nan_along_the_axes_that_it_lacks():
    result = mass_properties(MIXED)
    assert_allclose(result.centroid, [[1, 1, nan], [0.5, 1, 1.5], [1, nan, nan]])
    assert_allclose(result.inertia[0], [[4 / 3, 0, nan], [0, 4 / 3, nan], [nan] * 3], atol=1e-14)
    assert mass_properties(SQUARE).inertia.shape == (1, 2, 2)


def test_a_column_of_moments_is_one_monomial_in_every_row():
    result = moments(MIXED, 2)
    column = result.exponents.tolist().index
    assert_allclose(result.moments[:, column([2, 0, 0])], [16 / 3, 2, 8 / 3])
    assert_allclose(result.moments[:, column([0, 2, 0])], [16 / 3, 8, nan])


def test_one_row_has_plain_numbers_and_its_own_space():
    square, _, rod = mass_properties(MIXED)
    assert (type(square.volume), square.status, square.notes) == (float, "ok", ())
    assert_allclose(square.inertia, np.eye(2) * 4 / 3, atol=1e-14)
    assert rod.centroid.shape == (1,)
    assert_allclose(moments(MIXED, 2)[-1].moments, [2, 2, 8 / 3])


def test_a_result_may_be_changed_without_changing_its_frame():
    result = mass_properties(box())
    frame = result.to_pandas()
    result.volume *= 2
    assert_allclose([result.volume[0], frame.volume[0]], [12, 6])


def test_results_and_errors_pickle_under_their_public_names():
    with pytest.raises(BodyError) as caught:
        moments([*MIXED, None], 2, strict=True)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert b"polyflux._" not in pickle.dumps((BodyError, caught.value.result))
    assert str(copy) == str(caught.value)
    pd.testing.assert_frame_equal(copy.result.to_pandas(), caught.value.result.to_pandas())


def test_texts_are_made_once_and_can_be_changed_like_the_numbers():
    result = mass_properties(MIXED)
    assert {"name", "status", "unit"} <= set(dir(result))
    result.name[0] = "plate"
    result.volume[0] = 7
    result.source = np.array(["a", "b", "c"], dtype=object)
    for row in (result[0], result[:2][0], pickle.loads(pickle.dumps(result))[0]):
        assert (row.source, row.name, row.volume, row.status) == ("a", "plate", 7, "ok")


def test_an_array_outlives_its_result():
    volumes = [mass_properties([SQUARE] * 100, density=density).mass for density in range(1, 20)]
    assert_allclose(volumes, np.outer(np.arange(1, 20), np.full(100, 4)))


def test_a_result_prints_its_counts_and_fields():
    assert repr(moments(MIXED, 1)).splitlines()[0] == "<polyflux.Moments (3 ok): dimension, moments, overlap>"


@pytest.mark.parametrize("records", [[SQUARE], [SQUARE, {"hull": box()[0].tolist()}], [TESSERACT, SQUARE]])
@pytest.mark.parametrize(
    ("function", "arguments", "words"),
    [
        (mass_properties, [], ["mass"]),
        (moments, [3], ["moments", "--degree=3"]),
        (integrate, ["x * y"], ["integrate", "--function=x*y"]),
    ],
)
def test_the_frame_is_the_commands_csv(function, arguments, words, records, command, tmp_path):
    path = tmp_path / "bodies.json"
    path.write_text(json.dumps([*records, {"halfspaces": [[1, 0, 1]]}]))
    with pytest.warns(BodyWarning):
        frame = function(path, *arguments).to_pandas()
    header, *lines = csv.reader(command(*words, path, "--format=csv", status=1).splitlines())
    assert frame.columns.tolist() == header
    assert frame.iloc[:, :5].to_numpy().tolist() == [line[:5] for line in lines]
    numbers = [[float(cell or "nan") for cell in line[5:-1]] for line in lines]
    assert_array_equal(frame.iloc[:, 5:-1].astype(float), numbers)
    assert frame.unit.tolist() == [line[-1] for line in lines]


def test_a_slice_a_mask_or_a_list_gives_a_result_with_those_rows():
    result = mass_properties([*boxes(4), SQUARE])
    for rows in (slice(1, None, 2), [1, 3], (1, -2), np.array([1, 3]), np.array([False, True, False, True, False])):
        some = result[rows]
        assert isinstance(some, MassProperties)
        assert some.name.tolist() == ["1", "3"]
        assert_allclose(some.to_pandas().volume, [2, 4])
    assert_allclose(result[4:][0].centroid, [1, 1])
    assert len(result[:0]) == len(result[[]]) == 0 < len(result)
    with pytest.raises(TypeError):
        result["volume"]


def test_a_row_has_a_type_of_its_own_and_pickles():
    row = pickle.loads(pickle.dumps(mass_properties(SQUARE)[0]))
    assert isinstance(row, MassRow)
    assert isinstance(row, SimpleNamespace)
    assert repr(row).splitlines()[:5] == [
        "<polyflux.MassRow>",
        "name               0",
        "status             ok",
        "dimension          2",
        "volume             4",
    ]


def test_a_long_result_shows_its_first_and_last_rows():
    lines = repr(mass_properties(boxes(1000))).splitlines()
    assert len(lines) == 13
    assert lines[-1].split()[:5] == ["999", "999", "ok", "1000", "1000"]
