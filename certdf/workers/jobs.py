"""What a worker process is asked to do, and what comes back."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any


@dataclass(frozen=True)
class Job:
    """A call of an importable generator function, within `timeout` seconds and `memory` megabytes."""

    produce: Callable[..., Iterable[Any]]
    arguments: tuple[Any, ...]
    effort: int
    timeout: float | None = None
    memory: int | None = None


@dataclass(frozen=True)
class Outcome:
    """The items that a job made, and why it stopped if it did not finish. After an accident, a rerun may do better."""

    items: tuple[Any, ...] = ()
    stopped: str | None = None
    accident: bool = False


class Message(Enum):
    STARTED = auto()
    ITEM = auto()
    FINISHED = auto()
    OUT_OF_MEMORY = auto()
    FAILED = auto()
