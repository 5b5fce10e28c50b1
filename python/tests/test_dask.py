import json
import os
import signal
from contextlib import suppress
from pathlib import Path

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster

import polyflux
import polyflux.dask
from shapes import SQUARE, TESSERACT, box, boxes, write_obj

pytestmark = pytest.mark.filterwarnings("ignore::polyflux.BodyWarning")


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path_factory.mktemp("workers")}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **options) as cluster,
        Client(cluster) as client,
    ):
        yield client


@pytest.fixture
def folder(tmp_path):
    """Twenty boxes, a file of two records and a bad file."""
    folder = tmp_path / "meshes"
    folder.mkdir()
    for number, mesh in enumerate(boxes(20)):
        write_obj(folder / f"{number:02}.obj", mesh)
    (folder / "05.json").write_text(json.dumps([SQUARE, {"interval": [0, 1]}]))
    (folder / "10.stl").write_text("solid broken\nfacet normal")
    return folder


def assert_same_rows(frame, result):
    pd.testing.assert_frame_equal(frame.reset_index(drop=True), result.to_pandas(), check_exact=True, check_dtype=False)


@pytest.mark.parametrize(
    ("name", "keywords"),
    [("mass_properties", {"density": 2}), ("moments", {"degree": 2}), ("integrate", {"function": "exp(x)"})],
)
def test_the_rows_are_those_of_one_process_and_write_to_parquet(name, keywords, client, folder, tmp_path):
    frame = getattr(polyflux.dask, name)(folder, npartitions=5, **keywords)
    assert (type(frame), frame.npartitions) == (dd.DataFrame, 5)
    frame.to_parquet(tmp_path / "rows", write_index=False)
    assert_same_rows(dd.read_parquet(tmp_path / "rows").compute(), getattr(polyflux, name)(folder, **keywords))


def test_a_bad_file_a_dead_link_and_a_pattern_without_a_match_are_one_failed_row_each(client, folder):
    (folder / "link.obj").symlink_to("nowhere")
    paths = [folder, folder / "*.ply"]
    frame = polyflux.dask.mass_properties(paths).compute()
    assert frame.source.tolist() == polyflux.mass_properties(paths).source.tolist()
    failed = frame.source[frame.status == "failed"]
    assert sorted(failed) == [str(folder / name) for name in ["*.ply", "10.stl", "link.obj"]]


def test_a_relative_pattern_is_the_callers_and_arrays_follow_their_files(client, folder, monkeypatch):
    monkeypatch.chdir(folder)
    values = np.arange(1, 21)
    frame = polyflux.dask.mass_properties("*.obj", density=values, npartitions=3).compute()
    assert frame.source.tolist() == [f"{number:02}.obj" for number in range(20)]
    assert frame.mass.tolist() == pytest.approx(values**2)
    assert polyflux.dask.integrate("*.obj", "k", set={"k": values}).value.compute().tolist() == pytest.approx(values**2)


def test_a_space_without_columns_fails_its_row_until_it_is_asked_for(client, tmp_path):
    path = tmp_path / "bodies.json"
    path.write_text(json.dumps([TESSERACT, SQUARE]))
    frame = polyflux.dask.mass_properties(path).compute()
    assert frame.status.tolist() == ["failed", "ok"]
    assert "ambient_dimension=4" in frame.message[0]
    assert np.isnan(frame.volume[0])
    assert_same_rows(polyflux.dask.mass_properties(path, ambient_dimension=4).compute(), polyflux.mass_properties(path))


def test_strict_raises_through_the_cluster(client, folder):
    with pytest.raises(polyflux.BodyError, match=r"10\.stl"):
        polyflux.dask.mass_properties(folder, strict=True).compute()


def test_no_files_give_an_empty_frame(client):
    assert_same_rows(polyflux.dask.moments([], 1).compute(), polyflux.moments([], 1))


def test_a_wrong_call_is_refused_before_any_work(folder):
    with pytest.raises(ValueError, match="column"):
        polyflux.dask.integrate(folder, "x +")
    with pytest.raises(ValueError, match="2 values for 22 files"):
        polyflux.dask.mass_properties(folder, density=[1, 2])


def reader_of(pipe, processes):
    """The process that has the pipe open. Its descriptor may appear a moment after the writer's."""
    while True:
        for process in processes:
            with suppress(FileNotFoundError):
                if any(link.samefile(pipe) for link in Path(f"/proc/{process}/fd").iterdir()):
                    return process


def test_a_worker_that_is_killed_while_it_reads_loses_no_row(client, folder, tmp_path):
    files = sorted(folder.iterdir())
    pipe = tmp_path / "pipe.obj"
    os.mkfifo(pipe)
    paths = [*files[:11], pipe, *files[11:]]
    future = client.compute(polyflux.dask.mass_properties(paths, npartitions=8))

    # To open the pipe waits for its reader, which then waits in the middle of its partition.
    with pipe.open("w"):
        reader = reader_of(pipe, client.run(os.getpid).values())
        write_obj(tmp_path / "plain.obj", box()).replace(pipe)
        os.kill(reader, signal.SIGKILL)
        frame = future.result(timeout=300)

    assert_same_rows(frame, polyflux.mass_properties(paths))
    assert reader not in client.run(os.getpid).values()
