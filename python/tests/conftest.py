import os
import subprocess
import sys
from pathlib import Path

import pytest

TESTS = Path(__file__).parent


@pytest.fixture(scope="session")
def command():
    """Runs the `polyflux` command and gives its output."""
    program = os.environ.get("POLYFLUX", TESTS.parents[1] / "target/release/polyflux")

    def run(*arguments, status=0):
        process = subprocess.run([program, *map(str, arguments)], stdout=subprocess.PIPE, text=True)
        assert process.returncode == status
        return process.stdout

    return run


@pytest.fixture(scope="session")
def fresh_python():
    """Runs a program in a new interpreter and gives its output. The time limit only keeps a hang from lasting."""
    return lambda program: subprocess.check_output([sys.executable, "-c", program], cwd=TESTS, text=True, timeout=300)
