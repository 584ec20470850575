"""A forked process has the threads that it reports."""

import os
import sys
from pathlib import Path

import pytest

import flowlag

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="counts the threads in /proc"),
    pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning"),
]


def stop_at_the_first_worker(_: flowlag.Progress) -> None:
    if len(os.listdir("/proc/self/task")) > 2:  # the caller's thread, and the solve's own
        raise KeyboardInterrupt


def threads_in_a_child(instance: flowlag.Instance, patience: float = 20) -> tuple[int, bool]:
    """How many a solve reports there, and whether oneTBB has started any."""
    child = os.fork()  # multiprocessing would leave the parent's threads more time to end
    if child == 0:
        status = 255
        try:
            result = flowlag.solve(
                instance, threads=4, time_limit=patience, on_progress=stop_at_the_first_worker
            )
            status = 2 * result.threads
        except flowlag.Interrupted as stop:
            status = 2 * stop.result.threads + 1
        finally:
            os._exit(status)
    threads, started = divmod(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), 2)
    return threads, bool(started)


def test_a_fork_right_behind_a_solve_has_its_threads(hard: Path) -> None:
    instance = flowlag.read(hard)
    for _ in range(20):
        flowlag.solve(instance, threads=4, time_limit=0.02)
        assert threads_in_a_child(instance) == (4, True)


def test_a_fork_during_a_solve_says_that_it_has_one_thread(hard: Path) -> None:
    instance = flowlag.read(hard)

    def fork(_: flowlag.Progress) -> None:
        raise LookupError(threads_in_a_child(instance, patience=0.1))

    with pytest.raises(LookupError) as caught:
        flowlag.solve(instance, threads=4, on_progress=fork)
    assert caught.value.args == ((1, False),)
    assert threads_in_a_child(instance) == (4, True)
