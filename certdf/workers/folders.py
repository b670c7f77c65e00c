"""Finding the files in folders, and writing a file that is too large to hold in memory."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from certdf.errors import InputError
from certdf.files import PathLike


def files_in(
    paths: Iterable[PathLike], wanted: Callable[[str], bool], kind: str, skipped: PathLike | None = None
) -> Iterator[tuple[str, str | None]]:
    """Each path that is no folder, and the files with `wanted` names below each folder, in the order of their names.

    A path comes with the reason why it is useless, or None.
    """
    for path in (os.fspath(given) for given in paths):
        if path == "-" or not os.path.isdir(path):
            yield path, None
            continue
        empty = True
        for found in _walk(path, wanted, skipped and os.path.realpath(skipped)):
            empty = False
            yield found
        if empty:
            yield path, f"the folder {path!r} has no {kind}"


def _walk(folder: str, wanted: Callable[[str], bool], skipped: PathLike | None) -> Iterator[tuple[str, str | None]]:
    try:
        names = sorted(name for name in os.listdir(folder) if not name.startswith("."))
    except OSError as error:
        yield folder, f"cannot read {folder!r}: {error.strerror}"
        return
    for name in names:
        path = os.path.join(folder, name)
        if os.path.isdir(path):
            if not os.path.islink(path) and os.path.realpath(path) != skipped:  # a link may lead in a circle
                yield from _walk(path, wanted, skipped)
        elif wanted(name):
            is_special = os.path.exists(path) and not os.path.isfile(path)  # reading a pipe would wait for ever
            yield path, f"{path!r} is not a regular file" if is_special else None


@contextmanager
def writing_to(path: PathLike) -> Iterator[None]:
    """Turn a failure to write into bad input."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)!r}: {error.strerror}") from None


@contextmanager
def replacing(path: PathLike) -> Iterator[TextIO]:
    """A stream that replaces the file in one step, if the block ends without an error."""
    target = Path(os.path.realpath(path))
    in_place = os.path.exists(path) and not os.path.isfile(path)  # a pipe or device cannot be replaced
    scratch = target.parent / f".{target.name[:100]}.{os.urandom(4).hex()}.part"
    with writing_to(path):
        stream = open(path if in_place else scratch, "w", encoding="utf-8", newline="\n")  # noqa: SIM115
    try:
        yield stream
        with writing_to(path):
            stream.flush()
            if not in_place:
                os.fsync(stream.fileno())
                stream.close()
                os.replace(scratch, target)
    finally:
        with suppress(OSError):
            stream.close()
            scratch.unlink(missing_ok=True)
