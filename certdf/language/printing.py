"""Expression trees as text of the input language: the inverse of the parser. Nothing is reordered or simplified."""

from certdf.language.tree import Add, Call, Clause, Divide, Expression, Multiply, Name, Negate, Number, Power, Vector

# How tightly a formula binds.
SUM, PRODUCT, POWER, ATOM = range(4)


class Verbatim(Name):
    """A sum that is text already, in a tree that is only to be printed. Within a sum it needs no brackets."""


def printed(tree: Expression | Clause, least: int = SUM) -> str:
    """With brackets, if the tree binds less tightly than `least`."""
    text, binding = _bare(tree)
    return text if binding >= least else f"({text})"


def _bare(tree: Expression | Clause) -> tuple[str, int]:
    match tree:
        case Number() if tree.last_digit is None:
            return str(tree.value), ATOM if tree.value.q == 1 else PRODUCT
        case Number():
            from certdf.algebra.decimals import decimal_string  # exact commands start without it

            text = decimal_string((tree.value / tree.last_digit).p, tree.last_place)
            return text, POWER if "e" in text else ATOM
        case Name():
            return tree.name + "'" * tree.primes, SUM if isinstance(tree, Verbatim) else ATOM
        case Multiply():
            later = [printed(factor, POWER) for factor in tree.factors[1:]]
            return "*".join([printed(tree.factors[0], PRODUCT), *later]), PRODUCT
        case Power():
            return f"{printed(tree.base, ATOM)}^{printed(tree.exponent, ATOM)}", POWER
        case Negate():
            return f"-{printed(tree.operand, PRODUCT)}", SUM
        case Add():
            later = [printed(term, PRODUCT if isinstance(term, Add) else SUM) for term in tree.terms[1:]]
            signed = [f"- {term[1:]}" if term[0] == "-" else f"+ {term}" for term in later]
            return " ".join([printed(tree.terms[0]), *signed]), SUM
        case Divide():
            return f"{printed(tree.numerator, PRODUCT)}/{printed(tree.denominator, POWER)}", PRODUCT
        case Call("factorial", (argument,)):
            return f"{printed(argument, ATOM)}!", POWER
        case Call():
            return tree.name + "'" * tree.primes + f"({', '.join(map(printed, tree.arguments))})", ATOM
        case Vector():
            return f"[{', '.join(map(printed, tree.items))}]", ATOM
        case Clause():
            links = [f" {sign} {printed(side)}" for sign, side in zip(tree.relations, tree.sides[1:], strict=True)]
            since = "" if tree.valid_from is None else f" for {tree.index or 'n'} >= {tree.valid_from}"
            return printed(tree.sides[0]) + "".join(links) + since, SUM
