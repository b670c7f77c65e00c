"""What a real form costs. Soundness does not depend on this file: an estimate can only stop the check."""

from flint import ctx, fmpq_poly

from ..asymptotic.costs import height
from ..kernel.budget import Budget
from ..numerical.balls import pay


def pay_for_part(budget: Budget) -> None:
    pay(budget, 1000, ctx.prec, ctx.prec)


def pay_for_angle(budget: Budget) -> None:
    pay(budget, 2000, ctx.prec, ctx.prec)


def pay_for_power(budget: Budget, minimal: fmpq_poly, exponent: int) -> None:
    pay(budget, 10 * exponent * len(minimal), exponent * height(minimal), height(minimal))


def pay_for_sizes(budget: Budget) -> None:
    pay(budget, 500, ctx.prec, ctx.prec)
