"""Capping the memory of this process. Only Linux enforces it."""

import os
import sys
from contextlib import suppress
from pathlib import Path


def address_space() -> int:
    """The bytes that the interpreter and its libraries take, where the system tells."""
    if sys.platform != "linux":
        return 0
    try:
        return int(Path("/proc/self/statm").read_text().split()[0]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:
        return 0


def cap_address_space(size: int | None) -> None:
    """None lifts the cap. An abort at the cap leaves no core file."""
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        _, ceiling = resource.getrlimit(resource.RLIMIT_AS)
        with suppress(ValueError):  # past the ceiling, which then is the limit
            resource.setrlimit(resource.RLIMIT_AS, (size or ceiling, ceiling))
