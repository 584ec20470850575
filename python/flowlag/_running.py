"""Long work on a thread of its own, so that the caller's thread gets Ctrl-C and the callbacks."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from queue import Empty, SimpleQueue
from typing import Any, Protocol, TypeVar

from . import _core
from ._forks import threads

Value = TypeVar("Value")


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a solve, a heuristic, a bound or a study; `result` is what it had reached."""

    def __init__(self, result: Any) -> None:
        super().__init__(result)
        self.result = result


class Event(Protocol):
    """Such as a threading.Event."""

    def is_set(self) -> bool: ...


def run(
    work: Callable[[_core.Flag, Callable[..., None] | None], Value],
    report: Callable[..., object] | None,
    stop: Event | None = None,
) -> Value:
    """Calls `work(cancel, send)`, and on this thread `report` with whatever it sends."""
    cancel = _core.Flag()
    events: SimpleQueue[tuple[object, ...] | None] = SimpleQueue()

    def send(*event: object) -> None:
        events.put(event)

    def watch() -> None:
        if stop is not None and stop.is_set():
            cancel.set()

    watch()
    with threads.in_use(), ThreadPoolExecutor(1) as pool:
        try:
            future = pool.submit(work, cancel, send if report else None)
            future.add_done_callback(lambda _: events.put(None))
            try:
                _deliver(events, report, watch)
            except KeyboardInterrupt:
                cancel.set()
                raise Interrupted(future.result()) from None
        finally:
            cancel.set()
    return future.result()


def _deliver(
    events: "SimpleQueue[tuple[object, ...] | None]",
    report: Callable[..., object] | None,
    watch: Callable[[], None],
) -> None:
    while True:
        watch()
        try:
            event = events.get(timeout=0.02)  # a signal that another thread caught wakes no wait
        except Empty:
            continue
        if event is None:
            return
        if report:
            report(*event)


def filled(options: Value, values: Mapping[str, object]) -> Value:
    """Sets the values that are not None."""
    for name, value in values.items():
        try:
            if value is not None:
                setattr(options, name, value)
        except TypeError:
            raise ValueError(f"{name} cannot be {value!r}") from None
    return options
