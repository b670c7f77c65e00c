"""Reading text in the encodings that people save it in, and writing files atomically."""

import codecs
import os
import sys
from contextlib import nullcontext
from pathlib import Path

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


def write_text(path: PathLike, text: str) -> None:
    """Replace the file in one step, so that an interruption leaves the old one whole."""
    target = Path(os.path.realpath(path))
    scratch = target.parent / f".{target.name[:100]}.{os.urandom(4).hex()}.part"
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or device cannot be replaced
            Path(path).write_bytes(text.encode())
            return
        try:
            with open(scratch, "xb") as file:
                file.write(text.encode())
                file.flush()
                os.fsync(file.fileno())
            os.replace(scratch, target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {str(path)!r}: {error.strerror}") from None
