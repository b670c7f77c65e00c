"""Errors that show their place in the input, and the limits on the size of an input."""

from certdf.errors import InputError, LimitExceeded, Undecided
from certdf.language.tree import Located, Span
from certdf.limits import Limit

TEXT_LENGTH = Limit("the length of the input", 4_000_000)
TOKENS = Limit("the number of symbols in the input", 500_000)
NAMES = Limit("the number of different names in the input", 500)
DECIMAL_EXPONENT = Limit("the exponent of a decimal", 100_000)

# These two protect the interpreter's stack, so no effort raises them.
MAX_NESTING = 60
MAX_TREE_DEPTH = 130

_CONTEXT = 40

Place = Located | Span | None


def printable(text: str) -> str:
    return "".join(c if c.isprintable() else " " if c in "\t\xa0" else ascii(c)[1:-1] for c in text)


def shortened(text: str, most: int = _CONTEXT) -> str:
    return printable(text if len(text) <= most else text[: most - 3] + "...")


def with_place(place: Place, message: str) -> str:
    """The message, followed by the line of input and carets under the place."""
    span = place.span if isinstance(place, Located) else place
    if span is None:
        return message
    source, start = span.source, span.start
    line_start = source.rfind("\n", 0, start) + 1
    line_end = source.find("\n", start)
    if line_end < 0:
        line_end = len(source)
    end = min(span.end, line_end, start + _CONTEXT)
    left, right = max(line_start, start - _CONTEXT), min(line_end, end + _CONTEXT)
    before = ("..." if left > line_start else "") + printable(source[left:start])
    marked = printable(source[start:end])
    after = printable(source[end:right].rstrip("\r")) + ("..." if right < line_end else "")
    if "\n" in source.strip():
        message += " (line {})".format(source.count("\n", 0, start) + 1)
    return f"{message}\n  {before}{marked}{after}\n  {' ' * len(before)}{'^' * max(1, len(marked))}"


def error_at(place: Place, message: str) -> InputError:
    return InputError(with_place(place, message))


def undecided_at(place: Place, message: str) -> Undecided:
    return Undecided(with_place(place, message))


def too_deep(place: Place) -> LimitExceeded:
    message = f"the expression is nested too deeply (the limit is about {MAX_NESTING} levels); flatten it"
    return LimitExceeded(with_place(place, message))
