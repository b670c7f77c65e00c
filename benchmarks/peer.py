"""ore_algebra as a peer, where it is installed with SageMath or passagemath."""

from contextlib import suppress
from functools import cache
from importlib import import_module

try:
    with suppress(ImportError):
        import_module("passagemath_modules")
    from ore_algebra import OreAlgebra, guess
    from sage.misc.sage_eval import sage_eval
    from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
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


def telescoper(power):
    """Creative telescoping for binomial(n, k)^power."""
    n, k = (ring := QQ["n, k"]).gens()
    algebra = OreAlgebra(ring.fraction_field(), "Sn", "Sk")
    # With passagemath's Singular, ore_algebra 0.5 fails to build these rings. Sage's generic ones are its fallback.
    generic = cache(lambda self: PolynomialRing(self.base_ring(), self.variable_names()))
    import_module("ore_algebra.ore_algebra").OreAlgebra_generic.associated_commutative_algebra = generic
    in_n, in_k = algebra.gens()
    annihilators = [(n + 1 - k) ** power * in_n - (n + 1) ** power, (k + 1) ** power * in_k - (n - k) ** power]
    return lambda: algebra.ideal(annihilators).ct(in_k - 1)[0][0]


def same_recurrence(theirs, ours):
    field = QQ["n"].fraction_field()
    rows = [[field(sage_eval(str(p), {"n": field.gen()})) for p in row] for row in (theirs.list(), ours)]
    return [p / rows[0][-1] for p in rows[0]] == [p / rows[1][-1] for p in rows[1]]


def within(seconds, job):
    """The result of the job, or None if it takes longer."""
    from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm

    alarm(seconds)
    try:
        return job()
    except AlarmInterrupt:
        return None
    finally:
        cancel_alarm()


def proportional(one, other):
    return all(
        p * other.leading_coefficient() == q * one.leading_coefficient()
        for p, q in zip(one.list(), other.list(), strict=True)
    )


def algebraic_to_differential(text):
    ring = QQ["z"]
    field = ring.fraction_field()["y"]
    polynomial, algebra = sage_eval(text, {"z": field(ring.gen()), "y": field.gen()}), OreAlgebra(ring, "Dz")
    identity = ring.gen() * algebra.gen() - 1
    return lambda: identity.annihilator_of_composition(ring.fraction_field().extension(polynomial, "y").gen())


def far_term(recurrence, initial, index):
    def job():
        matrix, divisor = recurrence.forward_matrix_bsplit(index)
        return sum(entry * QQ(value) for entry, value in zip(matrix[0], initial, strict=True)) / divisor

    return job


def constants_of(expansion):
    """For each singularity, the constant of the first term that `bound_coefficients` lists."""

    def balls(expression):
        if expression.is_numeric():
            return [number] if hasattr(number := expression.pyobject(), "mid") else []
        return [ball for operand in expression.operands() for ball in balls(operand)]

    return [ball for _, terms in expansion[1] for ball in [b for term in terms for b in balls(term)][:1]]
