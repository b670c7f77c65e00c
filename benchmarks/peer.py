"""ore_algebra as a peer, where it is installed with SageMath or passagemath."""

from contextlib import suppress
from importlib import import_module

try:
    with suppress(ImportError):
        import_module("passagemath_modules")
    from ore_algebra import OreAlgebra, guess
    from sage.misc.sage_eval import sage_eval
    from sage.rings.qqbar import QQbar
    from sage.rings.rational_field import QQ

    AVAILABLE = True
except ImportError:
    AVAILABLE = False


def value(text):
    return sage_eval(text, {"I": QQbar.gen(), "sqrt": lambda number: QQbar(number).sqrt()})


def warm_up():
    """The first numerical call loads much of Sage, which is no part of any workload."""
    operator("z*Dz^2 + Dz + z").numerical_transition_matrix([0, 1])


def operator(text):
    letter, symbol = ("n", "Sn") if "Sn" in text else ("z", "Dz")
    ring = QQ[letter]
    return sage_eval(text, {letter: ring.gen(), symbol: OreAlgebra(ring, symbol).gen()})


def guesser(fractions):
    terms = [QQ((term.numerator, term.denominator)) for term in fractions]
    return lambda: guess(terms, OreAlgebra(QQ["n"], "Sn"))


def expander(text, initial, order, digits, with_bound):
    from ore_algebra.analytic.singularity_analysis import bound_coefficients

    arguments = operator(text), value(f"[{initial}]")
    bits = int(digits * 3.33) + 1
    return lambda: bound_coefficients(
        *arguments, order=order, prec=bits, output="list", ignore_exponentially_small_term=not with_bound
    )
