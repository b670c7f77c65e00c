"""Reading text in the encodings that people save it in, and writing files atomically."""

import codecs
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import TextIO

from certdf import limits
from certdf.errors import InputError

PathLike = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: PathLike, size: limits.Limit = limits.FILE_BYTES) -> str:
    """The text of a file, or of standard input for `-`, with line feeds as line ends."""
    data = bytearray()
    try:
        if path != "-":
            size.check(os.stat(path).st_size)
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            while chunk := file.read(1 << 20):
                data += chunk
                size.check(len(data))
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {str(path)!r}: {getattr(error, 'strerror', None) or error}") from None
    try:
        text = _decode(bytes(data))
    except UnicodeDecodeError as error:
        raise InputError(f"{str(path)!r} is not text: byte {error.start} is not valid {error.encoding}") from None
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252")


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
    written = Path(path) if in_place else scratch
    with writing_to(path):
        stream = written.open("w" if in_place else "x", encoding="utf-8", newline="\n")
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


def write_text(path: PathLike, text: str) -> None:
    """A closed pipe is bad input here too, since the whole text is lost."""
    try:
        with replacing(path) as stream:
            stream.write(text)
    except OSError as error:
        raise InputError(f"cannot write {str(path)!r}: {error.strerror}") from None
