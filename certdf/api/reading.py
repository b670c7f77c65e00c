"""Making sequences and series from text or SymPy."""

from collections.abc import Mapping
from typing import Any

from certdf import translation
from certdf.api.objects import Sequence, Series, fitting, natural_start
from certdf.errors import InputError
from certdf.holonomic.nodes import Kind, Node
from certdf.holonomic.ramification import without_roots
from certdf.holonomic.text import Names


def sequence(source: Any, /, *, initial: Any = None, egf: bool = False, **names: Any) -> Sequence:
    """The sequence given by a formula in n, a recurrence or an operator in Sn with `initial` terms.

    A series stands for its coefficients, or for n! times them with `egf`. Keywords name objects that `source` uses.

    >>> sequence("a(n+1) = 2*a(n) + 1; a(0) = 0")[:5]
    [0, 1, 3, 7, 15]
    """
    found = read(source, "sequence", None, initial, names)
    return found if isinstance(found, Sequence) else found.coefficients(egf=egf)


def series(source: Any, /, *, var: str | None = None, initial: Any = None, egf: bool = False, **names: Any) -> Series:
    """The series given by a formula, a differential or algebraic equation, or an operator in Dz with `initial` terms.

    A recurrence stands for its generating function, the exponential one with `egf`.

    >>> series("y = 1 + z*y^2; y(0) = 1")[:6]
    [1, 1, 2, 5, 14, 42]
    """
    found = read(source, "series", var, initial, names)
    return found if isinstance(found, Series) else found.generating_function(egf=egf)


def read(
    source: Any, kind: Kind | None, variable: str | None, initial: Any, names: Mapping[str, Any]
) -> Sequence | Series:
    if isinstance(source, Sequence | Series):
        if initial is not None:
            raise InputError("this object is complete, and takes no initial values")
        return source
    variable = None if variable is None else str(variable)
    scope = named_nodes(names, variable)
    reading = translation.read_object(source, kind=kind, variable=variable, initial=initial, names=scope)
    letters = Names(reading.index, reading.variable)
    return wrap(without_roots(reading.node, letters), letters)


def wrap(node: Node, names: Names) -> Sequence | Series:
    names = fitting(names, node)
    return Sequence(node, names, natural_start(node)) if node.kind == "sequence" else Series(node, names)


def named_nodes(names: Mapping[str, Any], variable: str | None) -> dict[str, Node]:
    """The node of each keyword. Text is read with the earlier keywords in scope."""
    found: dict[str, Node] = {}
    for name, value in names.items():
        if isinstance(value, Sequence | Series):
            found[name] = value._node
        else:
            found[name] = translation.read_object(value, variable=variable, names=found).node
    return found
