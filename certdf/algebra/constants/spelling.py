"""Values that remember how they were typed. A certificate has that spelling, so the verifier checks the laws."""

from collections.abc import Callable
from contextlib import suppress

from certdf.algebra.ratio import Ratio, context
from certdf.algebra.relations import CONSTANTS
from certdf.errors import LimitExceeded

# The name of a constant starts with _c, and the name that stands for it without any relation with _w.
FREE = "_w"
_LONGEST = 60


class Spelled(Ratio):
    """Arithmetic gives plain values. Only `keeping` passes a spelling on."""

    __slots__ = ("spelling",)

    def __init__(self, value: Ratio, spelling: Ratio) -> None:
        super().__init__(value.num, value.den)
        self.spelling = spelling

    def __hash__(self) -> int:
        return hash(self.spelling)


def spelling_of(value: Ratio) -> Ratio:
    """The value with free names for its constants."""
    if isinstance(value, Spelled):
        return value.spelling
    if not value.has_constants():
        return value
    names = {name: FREE + name[2:] if name in CONSTANTS else name for name in value.num.context().names()}
    ring = context(names.values())
    images = [ring.gen(ring.variable_to_index(name)) for name in names.values()]
    return Ratio.reduced(value.num.compose(*images, ctx=ring), value.den.compose(*images, ctx=ring))


def keeping(operation: Callable[..., Ratio], *operands: Ratio) -> Ratio:
    """The result of the operation, which is also carried out on the spellings unless they grow long."""
    value = operation(*operands)
    if any(isinstance(operand, Spelled) for operand in operands):
        with suppress(LimitExceeded):
            spelling = operation(*map(spelling_of, operands))
            if len(spelling.num) + len(spelling.den) <= _LONGEST:
                return Spelled(value, spelling)
    return value
