"""From expression trees to the nodes of sequences and series, keeping meaning and definedness."""

from certdf.translation.reading import (
    centred,
    read_claim,
    read_constant,
    read_definitions,
    read_object,
    read_operator,
)
from certdf.translation.scope import Definitions

__all__ = ["Definitions", "centred", "read_claim", "read_constant", "read_definitions", "read_object", "read_operator"]
