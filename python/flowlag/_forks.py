"""A forked process has none of its parent's threads, so oneTBB must not count on them there."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager

from . import _core

_LINGERING = 2.0
"""The seconds for which a thread may hold on to oneTBB after Python has seen it end."""


class _Threads:
    """Ends oneTBB's threads before a fork. If they are in use, the child does without any."""

    def __init__(self) -> None:
        self._calls: set[object] = set()
        self._free_by = 0.0
        self._retired = True
        self._lost = False

    @contextmanager
    def in_use(self) -> Iterator[None]:
        call = object()
        self._calls.add(call)
        try:
            yield
        finally:
            self._free_by = time.monotonic() + _LINGERING
            self._calls.discard(call)

    def before_fork(self) -> None:
        self._retired = False
        # Once they are lost, waiting for them would never end.
        while not self._calls and not self._lost:
            self._retired = _core.retire_threads()
            if self._retired or time.monotonic() > self._free_by:
                return
            time.sleep(0.001)

    def in_child(self) -> None:
        if not self._retired:
            self._lost = True
            _core.forgo_threads()


threads = _Threads()

if hasattr(os, "fork"):
    os.register_at_fork(before=threads.before_fork, after_in_child=threads.in_child)
