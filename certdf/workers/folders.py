"""Finding the files in folders."""

import os
from collections.abc import Callable, Iterable, Iterator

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
