"""Calls that are well-formed in another system, with other arguments than certdf's function of that name has."""

from certdf.language.diagnostics import undecided_at
from certdf.language.traversal import free_names, literal, literal_integer, subtrees
from certdf.language.tree import Call, Divide, Expression, Power, Span, Vector
from certdf.language.vocabulary import CONSTANTS

_BY_EQUATION = "if it has a differential equation or a recurrence, give that"

# By name and number of arguments: what certdf lacks, and a way round.
_MISSING = {
    **dict.fromkeys((("Gamma", 2), ("Gamma", 3)), ("incomplete gamma function", _BY_EQUATION)),
    ("log", 2): ("logarithm with a base, whose place differs between systems", "write log(x)/log(base)"),
    ("atan", 2): ("arctangent of two arguments", "write atan(y/x), and add the multiple of Pi for the quadrant"),
    ("lambertw", 2): ("branches of lambertw", _BY_EQUATION),
    ("legendre", 3): ("Legendre functions with Maple's cut", "write assoc_legendre(n, m, x) for those on (-1, 1)"),
    ("legendre", 4): ("Legendre functions of a given type", "write assoc_legendre(n, m, x) for those on (-1, 1)"),
    ("fibonacci", 2): ("Fibonacci polynomials", "give their recurrence"),
    ("lucas", 2): ("Lucas polynomials", "give their recurrence"),
    ("gegenbauer", 2): ("renormalised Gegenbauer polynomials", "write 2*chebyshev_t(n, x)/n"),
    ("erf", 2): ("erf of two arguments", "write erf(b) - erf(a)"),
    ("erfc", 2): ("iterated integrals of erfc", _BY_EQUATION),
    ("elliptic_e", 2): ("incomplete elliptic integrals", "write the integral"),
    ("polylog", 3): ("Nielsen polylogarithms", _BY_EQUATION),
    ("root", 3): ("roots that are chosen by a number", "write a power, or root(polynomial, near)"),
    **{(name, 2): (f"{name} with an order", f"write diff({name}(z), z, order)") for name in ("airyai", "airybi")},
}


def is_mathematica(span: Span | None) -> bool:
    return span is not None and span.source[span.end - 1] == "]"


def other_form(name: str, arguments: tuple[Expression, ...], span: Span | None) -> Expression | None:
    """The call in certdf's terms, or None if it is no such form. Raises `Undecided` if certdf lacks it."""
    if any(isinstance(argument, Vector) for argument in arguments):
        return None
    match name, arguments:
        case "log", (base, value) if is_mathematica(span):
            return Divide(Call(name, (value,), span=span), Call(name, (base,), span=span), span=span)
        case "root", (radicand, degree) if (literal_integer(degree) or 0) > 0:
            if free_names(radicand) <= CONSTANTS:
                return Power(radicand, Divide(literal(1), degree), span=span)
            # Nobody names the root of a linear polynomial in this way.
            if literal_integer(degree) != 1 and not any(isinstance(part, Power) for part in subtrees(radicand)):
                raise undecided_at(span, "root(p, near) is a zero of the polynomial p; for a radical write f^(1/q)")
    if missing := _MISSING.get((name, len(arguments))):
        raise undecided_at(span, f"certdf has no {missing[0]}; {missing[1]}")
    return None
