"""Showing the progress of a long run on standard error."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from certdf.progress import VERIFYING, on_progress

_QUIET_SECONDS = 2.0
_WIDTH = 70


@contextmanager
def progress_meter() -> Iterator[None]:
    """A terminal gets one line that is rewritten, and a log a new line now and then."""
    began, terminal = time.monotonic(), sys.stderr.isatty()
    due, shown = began + _QUIET_SECONDS, False

    def show(state: str) -> None:
        nonlocal due, shown
        now = time.monotonic()
        if now >= due or (shown and state == VERIFYING):
            line = f"certdf: {now - began:.0f} s, {state}"
            print(f"{line[:_WIDTH]:{_WIDTH}}\r" if terminal else f"{line}\n", end="", file=sys.stderr, flush=True)
            due, shown = now + (0.2 if terminal else 10.0), True

    with on_progress(show):
        yield


def clear_line() -> None:
    """Blank a line of progress before a result or a message is written over it."""
    if sys.stderr.isatty():
        print(" " * _WIDTH + "\r", end="", file=sys.stderr, flush=True)
