"""Expression trees as text of the input language."""

from certdf.language.tree import Add, Call, Divide, Expression, Multiply, Name, Negate, Number, Power, Vector

_SUM, _PRODUCT, _POWER, _ATOM = range(4)


def printed(tree: Expression, least: int = _SUM) -> str:
    """With brackets, if the tree binds less tightly than `least`."""
    text, binding = _bare(tree)
    return text if binding >= least else f"({text})"


def _bare(tree: Expression) -> tuple[str, int]:
    match tree:
        case Number(value):
            return str(value), _ATOM if value.q == 1 else _PRODUCT
        case Name(name, primes):
            return name + "'" * primes, _ATOM
        case Call("factorial", (argument,)):
            return f"{printed(argument, _ATOM)}!", _POWER
        case Call(name, arguments, primes):
            return name + "'" * primes + f"({', '.join(map(printed, arguments))})", _ATOM
        case Vector(items):
            return f"[{', '.join(map(printed, items))}]", _ATOM
        case Negate(operand):
            return f"-{printed(operand, _PRODUCT)}", _SUM
        case Add(terms):
            later = (
                f" - {printed(term.operand, _PRODUCT)}" if isinstance(term, Negate) else f" + {printed(term, _PRODUCT)}"
                for term in terms[1:]
            )
            return printed(terms[0]) + "".join(later), _SUM
        case Multiply(factors):
            return "*".join([printed(factors[0], _PRODUCT), *(printed(part, _POWER) for part in factors[1:])]), _PRODUCT
        case Divide(numerator, denominator):
            return f"{printed(numerator, _PRODUCT)}/{printed(denominator, _POWER)}", _PRODUCT
        case Power(base, exponent):
            return f"{printed(base, _ATOM)}^{printed(exponent, _ATOM)}", _POWER
