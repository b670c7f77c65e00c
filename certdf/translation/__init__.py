"""From expression trees to the nodes of sequences and series, keeping meaning and definedness."""

from certdf.translation.reading import (
    Claim,
    Definitions,
    Reading,
    read_claim,
    read_constant,
    read_definitions,
    read_object,
    read_operator,
)
from certdf.translation.sources import Source

__all__ = [
    "Claim",
    "Definitions",
    "Reading",
    "Source",
    "read_claim",
    "read_constant",
    "read_definitions",
    "read_object",
    "read_operator",
]
