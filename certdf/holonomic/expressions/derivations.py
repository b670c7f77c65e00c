"""The derivative in a parameter of a value whose constants may be functions of it."""

from certdf.algebra.constants import Atom
from certdf.algebra.constants.atoms import atom_named
from certdf.algebra.ratio import ZERO, Ratio, total
from certdf.errors import Undecided
from certdf.holonomic.expressions.functions import ROWS


def derivative(value: Ratio, parameter: str) -> Ratio:
    atoms = (atom for name in sorted(value.names()) if (atom := atom_named(name)) and parameter in atom.parameters)
    inner = (value.derivative(atom.name) * of_constant(atom, parameter) for atom in atoms)
    return value.derivative(parameter) + total(inner)


def of_constant(atom: Atom, parameter: str) -> Ratio:
    x, own = atom.arguments[0], Ratio.symbol(atom.name)
    if any(derivative(order, parameter) for order in atom.arguments[1:]):
        raise Undecided(f"certdf has no derivative of {atom.function} in its order or its parameters")
    if not (inner := derivative(x, parameter)):
        return ZERO
    if atom.function in ("exp", "power"):
        return inner * (own if atom.function == "exp" else own * atom.upper[0] / x)
    row = ROWS.get(atom.function)
    if row is None or row.slopes is None or not (slopes := row.slopes(x, atom.upper, atom.lower)):
        raise Undecided(f"certdf has no derivative of {atom.function} at a parameter")
    return inner * slopes[0]
