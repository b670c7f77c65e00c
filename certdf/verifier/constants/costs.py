"""What constants cost, and the precisions that are tried. Soundness does not depend on this file."""

from flint import acb, ctx

from ..kernel.budget import WORK, Budget, Limit

PRECISION = Limit("the precision for constants in bits", 1 << 23)
ARGUMENT = Limit("the size of an argument of a special function", 10_000)
ELEMENTARY = ("power", "Gamma", "exp", "log", "sin", "cos", "sinh", "cosh", "asin", "acos", "asinh", "atan", "atanh")


def precisions(budget: Budget, bits: int) -> list[int]:
    """Numbers of b bits often cancel to 2^(−b), and in a field of degree d they can cancel to 2^(−db)."""
    wanted = [128, 512 + 3 * bits, (4096 + 40 * bits) * budget.effort]
    return [min(precision, PRECISION.size * budget.effort) for precision in wanted]


def polynomial(budget: Budget, terms: int, symbols: int) -> None:
    budget.spend(WORK, terms * (1 + symbols) * 1000)
    budget.arithmetic(ctx.prec, ctx.prec, 8 * terms * (1 + symbols))


def function(budget: Budget, name: str, argument: acb, parameters: list[acb]) -> None:
    products = 200
    if name not in ELEMENTARY:
        size = max(int(min(float(ball.abs_upper()), 1e18)) for ball in (argument, *parameters))
        budget.check(ARGUMENT, size)
        products = (1 + len(parameters)) * (ctx.prec + 10 * size)
    budget.spend(WORK, 1000 * products)
    budget.arithmetic(ctx.prec, ctx.prec, products if name != "Gamma" else ctx.prec)


def interval(budget: Budget, degree: int) -> None:
    budget.spend(WORK, 20_000)
    budget.arithmetic(ctx.prec, ctx.prec, 16 * (degree + 1) ** 2)
