"""The matrix of one step of a route."""

from typing import Literal, NamedTuple

from flint import acb, acb_mat, acb_poly, ctx, fmpq, fmpz

from certdf import limits
from certdf.algebra.numbers import Formula, Gaussian, Number, rational
from certdf.algebra.numbers.arithmetic import apply, subtract
from certdf.continuation import bounds
from certdf.continuation.equation import Equation
from certdf.continuation.local_basis import ExponentClass, LocalBasis
from certdf.continuation.summation import Request, Summed, sum_class, working_bits
from certdf.errors import Undecided


class Step(NamedTuple):
    """A step covers the path up to `reach`. A singular centre has the `direction` in which the path leaves it.

    `rate` is the number of bits that a term should gain, and `loss` how many the step's conditioning costs.
    """

    start: Number
    end: Number
    centre: Literal["start", "middle", "end"]
    reach: fmpq
    rate: float
    loss: int
    direction: Number | None = None


def step_matrix(equation: Equation, step: Step, request: Request) -> tuple[acb_mat, dict[str, int]]:
    """The map from the coordinates at the step's start to those at its end, and the hints for the verifier."""
    centre, radius = _disk(step)
    basis = equation.basis(centre)
    extra = _exact_bits(equation, centre, radius)
    while True:
        with ctx.workprec(bounds.PRECISION + extra):
            rough = local_polynomials(equation, basis.multiplicity, centre, radius)
            monic = [p * (1 / rough[-1][0]) for p in rough]
            blur = sum((c.rad() for p in monic for c in p.coeffs()), radius.ball().rad() / abs(radius.ball()))
        if blur < 2.0**-bounds.PRECISION * 1e9:
            break
        extra = 2 * extra + 64  # a tiny step or a cluster of singular points has cancelled bits
        limits.DIGITS.check(extra // 64)
    with ctx.workprec(bounds.PRECISION):
        operator = bounds.Preconditioned(monic)
        errors = [bounds.ErrorBound(operator, basis, family) for family in basis.classes]
    scale = max(working_bits(bound, request) for bound in errors)
    with ctx.workprec(scale + extra + 96):
        polynomials = local_polynomials(equation, basis.multiplicity, centre, radius)
        summed = [
            sum_class(polynomials, f, bound, request, scale) for f, bound in zip(basis.classes, errors, strict=True)
        ]
        h = radius.ball()
        if step.direction is None:
            values = [_taylor_matrix(summed[0], side, h) for side in range(request.sides)]
        else:
            values = [_singular_matrix(basis, summed, h, _logarithm(h, step.direction))]
    with ctx.workprec(request.bits + 32):
        matrix = values[0] if step.centre == "start" else _inverse(values[-1])
        matrix = values[0] * matrix if step.centre == "middle" else matrix
    terms, splitting = max(part.terms for part in summed), any(part.splitting for part in summed)
    return matrix, {"terms": terms, "inverse": operator.length, "splitting": splitting}


def _disk(step: Step) -> tuple[Number, Number]:
    centre, edge = (step.end, step.start) if step.centre == "end" else (step.start, step.end)
    if isinstance(centre, Gaussian) and isinstance(edge, Gaussian):
        if step.centre == "middle":
            centre = apply("divide", apply("add", centre, edge), rational(2))
        return centre, subtract(edge, centre)
    return centre, Formula("add", (edge, Formula("negate", (centre,))))


def _exact_bits(equation: Equation, centre: Number, radius: Number) -> int:
    """Bits that keep the shifted coefficients of a rational step exact; a first guess for another step."""
    degree, height = max(equation.degrees) + equation.order, equation.height
    if isinstance(centre, Gaussian) and isinstance(radius, Gaussian):
        return height + degree * (4 + 2 * max(centre.height(), radius.height())) + 32 * equation.order
    return height + 4 * degree


def local_polynomials(equation: Equation, multiplicity: int, centre: Number, radius: Number) -> list[acb_poly]:
    """The P_i of spec/numerical.md up to a common factor: over the Gaussian integers if all else is rational."""
    below, c, h = fmpz(1), centre.ball(), radius.ball()
    if isinstance(centre, Gaussian) and isinstance(radius, Gaussian):
        below = centre.re.q.lcm(centre.im.q).lcm(radius.re.q).lcm(radius.im.q)
        c, h = (Gaussian(point.re * below, point.im * below).ball() for point in (centre, radius))
    order, degree = equation.order, max(equation.degrees)
    line, polynomials = acb_poly([c, h]), []
    for i, row in enumerate(equation.rows()):
        cleared = acb_poly([acb(a * below ** (degree - k + i)) for k, a in enumerate(row)])
        moved, shift = cleared(line) * h ** (order - i), order - i - multiplicity
        polynomials.append(moved.left_shift(shift) if shift >= 0 else moved.right_shift(-shift))
    return polynomials


def _logarithm(h: acb, direction: Number) -> acb:
    d = direction.ball()
    if d.imag.contains(0) and not d.imag.is_zero() and not d.real > 0:
        raise Undecided(
            "cannot tell on which side of the branch cut the path meets its singular end;"
            " if the next vertex is straight to the left of it, write both so that their difference is plainly real"
        )
    return d.log() + (h / d).log()


def _taylor_matrix(summed: Summed, side: int, h: acb) -> acb_mat:
    rows = summed.moments[side]
    powers = {k: h**k for k in range(1 - len(rows), len(rows))}
    return acb_mat([[entry * powers[k - i] for k, entry in enumerate(row[0])] for i, row in enumerate(rows)])


def _singular_matrix(basis: LocalBasis, summed: list[Summed], h: acb, logarithm: acb) -> acb_mat:
    blocks = [_class_columns(family, part, h, logarithm) for family, part in zip(basis.classes, summed, strict=True)]
    return acb_mat([blocks[monomial.family][monomial.offset, monomial.log] for monomial in basis.monomials]).transpose()


def _class_columns(family: ExponentClass, summed: Summed, h: acb, logarithm: acb) -> dict[tuple[int, int], list[acb]]:
    """The Taylor coefficients at c + h of the basis solutions of a class, by offset and logarithm.

    Only one solution for each root was summed. Lowering its logarithms gives the other solutions, and their first
    terms say how they combine into the basis.
    """
    moments, exponent = summed.moments[0], family.least.ball()
    order = len(moments)
    power = [(exponent * logarithm).exp()]
    for i in range(1, order):
        power.append(power[-1] * (exponent - (i - 1)) / i)
    log_series = acb_poly([logarithm, *(acb(fmpq((-1) ** (i + 1), i)) for i in range(1, order))])
    factors = [acb_poly(power)]
    for k in range(1, family.logs):
        factors.append((factors[-1] * log_series).truncate(order) * (1 / acb(k)))

    labels = [(offset, k) for offset, count in family.roots.items() for k in range(count)]
    values, coordinates = [], []
    for column, count in enumerate(family.roots.values()):
        series = [acb_poly([moment[k][column] for moment in moments]) for k in range(family.logs)]
        for lowered in reversed(range(count)):
            value = sum((a * b for a, b in zip(factors, series[lowered:], strict=False)), acb_poly([]))
            values.append([value[i] / h**i for i in range(order)])
            terms = summed.first_terms[column]
            coordinates.append([terms[n][k + lowered] if k + lowered < family.logs else 0 for n, k in labels])
    rows = (_inverse(acb_mat(coordinates)) * acb_mat(values)).tolist()
    return {label: [entry * h ** label[0] for entry in row] for label, row in zip(labels, rows, strict=True)}


def _inverse(matrix: acb_mat) -> acb_mat:
    """A matrix that is singular at this precision gives NaN, on which the caller raises the precision."""
    return matrix.solve(acb_mat(matrix.nrows(), matrix.nrows(), 1), nonstop=True, algorithm="lu")
