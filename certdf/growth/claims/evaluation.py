"""Expression trees to asymptotic sums."""

from collections.abc import Callable
from dataclasses import replace
from functools import reduce

from flint import fmpq

from certdf.algebra.numbers import HALF, MINUS_ONE, NAMED, ONE, PI, Decimal, Gaussian, is_real, rational
from certdf.algebra.numbers.as_typed import build, plus, times
from certdf.errors import CertdfError, Undecided
from certdf.growth.claims.asymptotic_sums import NEGLIGIBLE, Sum, TooShallow, single
from certdf.growth.claims.functions import INDEX, Functions, NeedsLiteral
from certdf.language import tree, undecided_at
from certdf.language.diagnostics import with_place
from certdf.language.traversal import children
from certdf.language.tree import Call, Expression
from certdf.translation.numbers import read_number


class Evaluator:
    """`meaning` gives the value of a letter. The decimals in `literal` are taken as exact."""

    def __init__(self, functions: Functions, meaning: Callable[[tree.Name], Sum], literal: frozenset[Decimal]) -> None:
        self.functions, self.meaning, self.literal = functions, meaning, literal

    def value(self, part: Expression) -> Sum:
        match part:
            case tree.Number(_, None) | Call("root"):
                return single(read_number(part))
            case tree.Number(value, unit):
                decimal = Decimal(value=Gaussian(value), unit=unit, place=part.span.start if part.span else -1)
                return single(decimal.value if decimal in self.literal else decimal)
            case tree.Name(name, 0):
                return single(NAMED[name]) if name in NAMED else self.meaning(part)
            case tree.Name() | tree.Vector() | Call("sum" | "integral" | "hypergeom" | "O"):
                raise undecided_at(part, "this is not supported in an asymptotic formula")
        operands = [self.value(child) for child in children(part)]
        try:
            result = self._combined(part, operands)
            return replace(result, stays_real=result.constant is None and _stays_real(part, operands))
        except (NeedsLiteral, TooShallow):
            raise
        except CertdfError as error:
            raise type(error)(with_place(part, str(error))) from None

    def _combined(self, part: Expression, operands: list[Sum]) -> Sum:
        functions = self.functions
        match part:
            case tree.Add():
                total = functions.add(*operands)
                # A polynomial states no corrections, with or without an exponentially smaller addend.
                is_plain = total.error < NEGLIGIBLE / 2 and Sum(total.terms).is_polynomial
                return total.unstated() if is_plain else total
            case tree.Negate():
                return operands[0].scaled(MINUS_ONE)
            case tree.Multiply():
                return reduce(functions.multiply, operands)
            case tree.Divide():
                return self._quotient(*operands)
            case Call(name):
                return self._call(name, operands)
        return functions.power(*operands)

    def _quotient(self, numerator: Sum, *denominators: Sum) -> Sum:
        return reduce(self.functions.multiply, map(self.functions.reciprocal, denominators), numerator)

    def _factorial(self, argument: Sum) -> Sum:
        result = self.functions.gamma(self.functions.add(argument, single()))
        return replace(result, factorial=fmpq(1)) if argument.terms == {INDEX: ONE} else result

    def _call(self, name: str, operands: list[Sum]) -> Sum:
        functions, fixed = self.functions, operands[0].constant if operands else None
        match name, operands:
            case "sqrt", [argument]:
                return functions.power(argument, single(HALF))
            case "factorial", [argument]:
                return self._factorial(argument)
            case "Gamma", [argument]:
                return functions.gamma(argument)
            case "binomial", [above, below]:
                rest = functions.add(above, below.scaled(MINUS_ONE))
                quotient = self._quotient(*map(self._factorial, (above, below, rest)))
                return replace(quotient, factorial=fmpq(0))
            case "catalan", [argument]:
                central = self._call("binomial", [argument.scaled(rational(2)), argument])
                return self._quotient(central, functions.add(argument, single()))
            case "pochhammer", [first, count]:
                return self._quotient(functions.gamma(functions.add(first, count)), functions.gamma(first))
            case (("exp" | "log" | "sin" | "cos" | "tan" | "atan" | "lambertw"), [_]) if fixed is not None:
                return single(build(name, fixed))
            case (("asin" | "acos"), [_]) if fixed is not None and is_real(fixed) and abs(fixed.ball()) < 1:
                cosine = build("power", plus(ONE, times(times(fixed, fixed), -1)), HALF)
                angle = build("atan", build("divide", fixed, cosine))
                return single(angle if name == "asin" else plus(times(PI, HALF), times(angle, -1)))
            case "exp", [argument]:
                return functions.exp(argument)
            case "log", [argument]:
                return functions.log(argument)
            case (("cos" | "sin" | "cosh" | "sinh"), [argument]):
                return functions.circular(name, argument)
        raise Undecided(f"{name}(...) is not supported here")


def _stays_real(part: Expression, operands: list[Sum]) -> bool:
    """Powers and logarithms are the only functions of n here that can leave the reals."""
    if not all(operand.is_real for operand in operands):
        return False
    if isinstance(part, tree.Power):
        return operands[0].is_positive or operands[1].is_integer
    return not (isinstance(part, Call) and part.name in ("sqrt", "log")) or operands[0].is_positive
