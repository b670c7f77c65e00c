"""Finding one's way among the brackets of a text that need not be balanced."""

from collections.abc import Iterator

OPENING, CLOSING = "([{", ")]}"


def outside(text: str, start: int = 0) -> Iterator[int]:
    """The positions from `start` on that lie in no bracket opened since. An outermost opening bracket is one."""
    depth = 0
    for position in range(start, len(text)):
        if depth == 0:
            yield position
        if text[position] in OPENING:
            depth += 1
        elif text[position] in CLOSING and depth:
            depth -= 1


def partner(text: str, opening: int) -> int | None:
    """Where the bracket at `opening` is closed."""
    depth = 0
    for position in range(opening, len(text)):
        depth += (text[position] in OPENING) - (text[position] in CLOSING)
        if depth == 0:
            return position
    return None


def split(text: str, signs: str) -> list[str]:
    """The parts between those of `signs` that are outside all brackets."""
    cuts = [position for position in outside(text) if text[position] in signs]
    return [text[start + 1 : end].strip() for start, end in zip([-1, *cuts], [*cuts, len(text)], strict=True)]
