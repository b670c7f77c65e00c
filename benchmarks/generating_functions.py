"""Find a verified recurrence for each generating function of a table, and check it against mpmath.

Usage: python benchmarks/generating_functions.py TABLE.tsv, with lines `name <tab> ogf|egf <tab> formula in x`.
"""

import ast
import operator
import sys
import time
from collections import Counter
from fractions import Fraction
from math import factorial
from pathlib import Path

import mpmath

import certdf

TERMS = 30
SECONDS = 10
RADIUS = Fraction(1, 10**60)
OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}


def evaluate(tree, x):
    """The formula at a number, through Python's parser and mpmath, so that nothing of certdf is involved."""
    match tree:
        case ast.Constant(value):
            return mpmath.mpf(value)
        case ast.Name("x"):
            return x
        case ast.UnaryOp(op, operand):
            return OPERATORS[type(op)](evaluate(operand, x))
        case ast.BinOp(left, op, right):
            return OPERATORS[type(op)](evaluate(left, x), evaluate(right, x))
        case ast.Call(ast.Name(name), [argument]):
            return getattr(mpmath, name)(evaluate(argument, x))
    raise ValueError(ast.dump(tree))


def agrees(formula, coefficients):
    """At x = 10^-60 the remainder is below x^(count - 1/2) times the largest coefficient only if all are right."""
    with mpmath.workdps(60 * (2 * len(coefficients) + 40)):
        x = mpmath.mpf(RADIUS.numerator) / RADIUS.denominator
        value = evaluate(ast.parse(formula.replace("^", "**"), mode="eval").body, x)
        numbers = [mpmath.mpf(c.numerator) / c.denominator for c in coefficients]
        remainder = abs(value - mpmath.polyval(numbers[::-1], x))
        return remainder < x ** len(numbers) * 10**10 * (1 + max(map(abs, numbers)))


def failure(error):
    """A formula with a pole or a branch point at 0 is no power series, so nothing is left to decide."""
    is_no_series = any(words in str(error) for words in ("has a pole", "no series in integer powers"))
    return "refused" if is_no_series or isinstance(error, certdf.InputError) else "undecided"


def outcome(kind, formula):
    """The verdict, the seconds taken, and a detail."""
    began = time.perf_counter()
    try:
        found = certdf.sequence(certdf.series(formula, var="x"), egf=kind == "egf").recurrence().value
    except certdf.CertdfError as error:
        return failure(error), 0.0, str(error).splitlines()[0]
    seconds = time.perf_counter() - began
    terms = certdf.sequence(found.definition)[: TERMS + found.order]
    if not all(isinstance(term, int | Fraction) for term in terms):
        return "irrational terms", seconds, found.definition
    coefficients = [Fraction(term, factorial(n) if kind == "egf" else 1) for n, term in enumerate(terms)]
    if not agrees(formula, coefficients):
        return "WRONG", seconds, found.definition
    if "sqrt" in found.definition:
        return "not over Q", seconds, found.definition
    return "verified" if seconds < SECONDS else "slow", seconds, ""


def main(path):
    tally, slowest = Counter(), 0.0
    for line in Path(path).read_text(encoding="utf-8").splitlines():
        name, kind, formula = line.split("\t")
        verdict, seconds, detail = outcome(kind, formula)
        tally[verdict] += 1
        slowest = max(slowest, seconds)
        if verdict != "verified":
            print(f"{name} {verdict}: {formula}: {detail}", flush=True)
    print(", ".join(f"{count} {verdict}" for verdict, count in tally.most_common()), f"(slowest {slowest:.2f} s)")
    return int("WRONG" in tally)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
