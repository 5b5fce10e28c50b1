"""Threads, signals and forks. A call that waits on a named pipe is under way for as long as the test needs."""

import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from polyflux import integrate, mass_properties
from shapes import boxes


def test_python_runs_while_a_call_is_under_way(tmp_path, fresh_python):
    os.mkfifo(tmp_path / "pipe.json")
    program = f"""
import concurrent.futures, pathlib, polyflux
pipe = pathlib.Path({str(tmp_path / "pipe.json")!r})
call = concurrent.futures.ThreadPoolExecutor().submit(polyflux.mass_properties, pipe)
pipe.write_text('{{"interval": [0, 2]}}')
print(call.result().status[0])
"""
    assert fresh_python(program) == "ok\n"


def test_ctrl_c_ends_a_call_that_is_stuck_in_one_body_and_the_next_call_works(tmp_path, fresh_python):
    os.mkfifo(tmp_path / "pipe.json")
    program = f"""
import os, signal, threading, polyflux, shapes
signal.signal(signal.SIGINT, signal.default_int_handler)
pipe = {str(tmp_path / "pipe.json")!r}
def interrupt():
    os.open(pipe, os.O_WRONLY)
    os.kill(os.getpid(), signal.SIGINT)
threading.Thread(target=interrupt).start()
try:
    polyflux.mass_properties(pipe)
except KeyboardInterrupt:
    print(len(polyflux.mass_properties(shapes.boxes(1000))))
"""
    assert fresh_python(program) == "1000\n"


def test_ctrl_c_ends_a_batch_that_would_take_hours(fresh_python):
    # The timer counts the processor's time, so it fires only once the work has begun.
    program = """
import signal, polyflux, shapes
batch = shapes.batch_of([shapes.box()] * 200_000)
signal.signal(signal.SIGVTALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_VIRTUAL, 0.5)
try:
    polyflux.integrate(batch, "sin(40 * x * y * z)")
except KeyboardInterrupt:
    print("interrupted")
"""
    assert fresh_python(program) == "interrupted\n"


@pytest.mark.parametrize("backend", ["cpu", "gpu"])
def test_a_forked_child_computes_after_its_parent_has(backend, fresh_python):
    program = f"""
import multiprocessing, polyflux, shapes
def total():
    return round(polyflux.mass_properties(shapes.boxes(1000), backend={backend!r}, threads=2).volume.sum())
before = total()
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(before, pool.apply(total), total())
"""
    assert fresh_python(program) == "500500 500500 500500\n"


def test_later_calls_use_the_first_calls_threads(fresh_python):
    program = """
import psutil, polyflux, shapes
def threads_after_a_call():
    polyflux.mass_properties(shapes.boxes(1000), threads=5)
    return {thread.id for thread in psutil.Process().threads()}
before = {thread.id for thread in psutil.Process().threads()}
print(len(threads_after_a_call() & threads_after_a_call() - before))
"""
    assert fresh_python(program) == "5\n"


def test_the_bits_are_the_same_for_any_threads_and_for_calls_at_once():
    bodies = boxes(500)
    with ThreadPoolExecutor(4) as pool:
        values = list(pool.map(lambda threads: integrate(bodies, "exp(x)", threads=threads).value, [1, 2, 2, 3]))
    assert_array_equal(values, np.tile(values[0], (4, 1)))


def test_a_generator_may_itself_call_polyflux():
    lengths = ({"interval": [0, mass_properties(body).volume[0]]} for body in boxes(3))
    assert mass_properties(lengths).volume.tolist() == pytest.approx([1, 2, 3])


def test_importing_polyflux_imports_no_optional_package(fresh_python):
    program = "import sys, polyflux; print({'pandas', 'dask', 'trimesh', 'shapely'} & set(sys.modules))"
    assert fresh_python(program) == "set()\n"
