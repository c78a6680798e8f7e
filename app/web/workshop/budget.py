"""A limit on processor time, for work on a file that may have been made to be costly."""

import _thread
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from time import process_time

_LOOK_EVERY_S = 0.05


class OverBudget(BaseException):
    """Not an `Exception`, so that no reader takes it for a mistake in what it was reading."""


@contextmanager
def processor_budget(seconds: float) -> Iterator[None]:
    """For a worker's main thread. Time spent waiting for a busy machine does not count."""
    over, ends_s = threading.Event(), process_time() + seconds

    def watch() -> None:
        while not over.wait(_LOOK_EVERY_S):
            if process_time() > ends_s:
                _thread.interrupt_main(signal.SIGABRT)  # only simulated, and so the same on Windows

    def interrupt(*_: object) -> None:
        if not over.is_set():
            over.set()
            raise OverBudget

    signal.signal(signal.SIGABRT, interrupt)
    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        over.set()
