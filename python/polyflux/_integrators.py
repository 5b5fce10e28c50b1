"""Threads, devices and compiled shaders, kept from one call to the next."""

import os

from ._keywords import whole
from ._native import Integrator

# A forked child has none of its parent's threads, so it makes its own integrators. It keeps the inherited ones too,
# since to drop them could wait for those threads for ever.
_kept: dict[tuple[int, str, str, int | None], Integrator] = {}


def integrator(backend: str, precision: str, threads: int | None) -> Integrator:
    settings = (backend, precision, None if threads is None else whole(threads, "threads", least=1))
    key = (os.getpid(), *settings)
    return _kept.get(key) or _kept.setdefault(key, Integrator(*settings))


def retire(busy: Integrator) -> None:
    """Lets the next call have new threads, while these finish the group of bodies that they have begun."""
    for key, kept in list(_kept.items()):
        if kept is busy:
            _kept.pop(key, None)
