"""Long computations say how far they are to whoever listens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

VERIFYING = "verifying"

_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


@contextmanager
def on_progress(listener: Callable[[str], None]) -> Iterator[None]:
    """Inside a `with` block, call `listener` often with one line on the state of the work."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report(state: str) -> None:
    if listener := _listener.get():
        listener(state)
