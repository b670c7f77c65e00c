"""Inequalities between sequences: exact terms up to an index, and from there one term that outweighs the rest."""

from collections.abc import Iterable

from flint import arb, ctx, fmpq

from certdf import limits, progress
from certdf.algebra.constants import Atom, recording
from certdf.algebra.numbers import is_real
from certdf.algebra.ratio import Ratio, Scalar
from certdf.errors import InputError, Undecided
from certdf.growth.recurrences import levels
from certdf.growth.recurrences.analysis import Analyser, EventuallyZero
from certdf.growth.recurrences.solved import Solved
from certdf.growth.recurrences.term_balls import ball_of
from certdf.holonomic.closure.workspace import Workspace
from certdf.holonomic.expressions import nodes
from certdf.holonomic.expressions.nodes import Node
from certdf.holonomic.expressions.text import Names, constants_of, parameters
from certdf.holonomic.theorems import proving
from certdf.holonomic.theorems.decoding import reader
from certdf.holonomic.theorems.encoding import Encoder, Json

CHECKED = limits.Limit("the index up to which an inequality has to be checked term by term", 60_000)

_FIRST_LOOK = 60
_LAST_LOOK = 2000
_DIGITS = 6
_SIGN_PRECISION = 128
_NOT_REAL = "an inequality needs real terms, and this one has a constant that is not shown to be real"


def decide(left: Node, right: Node, strict: bool, start: int, names: Names) -> Json:
    """The certificate that left > right, or left >= right, for all n >= start, or of the first failure."""
    if left.kind != "sequence":
        raise InputError("an inequality needs sequences; for coefficients write coefficient(f, z, n)")
    if free := sorted(parameters(left, right) - {"Pi"}):
        raise Undecided(f"an inequality needs numbers as terms, and this one has {free[0]}")
    _require_real(constants_of(left, right))
    difference = nodes.Add((left, nodes.Negate(right)))
    claim = {"kind": "inequality", "from": start, "strict": strict, "analysis": None, "index": None}

    def certificate(workspace: Workspace, **found: object) -> Json:
        encoder = Encoder(workspace, difference)
        sides = {"left": encoder.position(left), "right": encoder.position(right)}
        return _with_real_constants(encoder.certificate({**claim, **sides, **found}))

    def failure(workspace: Workspace, stop: int) -> Json | None:
        for n in range(start, stop):
            CHECKED.check(n + 1 - start)
            if n % 1024 == 0:
                progress.report(f"comparing the terms at n = {n}")
            if (sign := _sign(workspace.terms.term(difference, n))) < 0 or (strict and not sign):
                return certificate(workspace, index=n)
        return None

    plain = Workspace(names)
    plain.admit(difference)
    if refutation := failure(plain, start + _FIRST_LOOK):
        return refutation
    try:
        analyser = Analyser(difference, start, names, exact=True)
    except EventuallyZero as zero:
        if refutation := failure(plain, zero.start + 1):
            return refutation
        if zero.start > start:
            raise Undecided(f"the two sides are equal from n = {zero.start} on; prove that as an identity") from None
        return _with_real_constants(proving.decide(left, right, start, names))

    least_start = start
    while True:
        try:
            solved = analyser.solve(1, _DIGITS, least_start)
        except Undecided:
            if refutation := failure(analyser.workspace, start + _LAST_LOOK):
                return refutation
            raise
        with ctx.workprec(solved.precision):
            outweighs = _outweighs(solved)
        stop = solved.start + 1 if outweighs is not None else max(solved.start, start + _LAST_LOOK)
        if refutation := failure(analyser.workspace, stop):
            return refutation
        if outweighs is None:
            raise Undecided(
                f"no single term of the expansion outweighs the rest. The inequality holds up to n = {stop - 1}"
            )
        if outweighs:
            return certificate(analyser.workspace, analysis=analyser.encoded(solved))
        least_start = 3 * solved.start


def _require_real(atoms: Iterable[Atom]) -> None:
    with ctx.workprec(_SIGN_PRECISION):
        if not all(atom.ball().imag.is_zero() for atom in atoms):
            raise Undecided(_NOT_REAL)


def _with_real_constants(certificate: Json) -> Json:
    """The terms may bring in constants that were not typed, as those of sqrt(z - 2) bring in I."""
    names = {key: certificate[key] for key in ("index", "variable")}
    with recording() as declared:
        reader({"names": names, "constants": certificate.get("constants", [])})
    _require_real(declared)
    return certificate


def _sign(term: Scalar) -> int:
    if not isinstance(term, Ratio):
        return (term > 0) - (term < 0)
    for precision in (_SIGN_PRECISION, 64 * _SIGN_PRECISION):
        with ctx.workprec(precision):
            ball = ball_of(term)
        if not ball.imag.is_zero():
            raise Undecided(_NOT_REAL)
        if ball.is_zero() or not ball.contains(0):
            return int(ball.real > 0) - int(ball.real < 0)
    raise Undecided("the sign of a difference of terms is not found")


def _outweighs(solved: Solved) -> bool | None:
    """Whether a positive term outweighs the others from N on. None if no larger N would settle the sign."""
    constants, leading, n = solved.constants, solved.leading, arb(solved.start)
    positive = [s for s in leading if is_real(s.root) and s.ball(s.family.rate).real > 0]
    if not positive:
        return None
    main = positive[0]
    if not abs(constants[main]) > sum(abs(constants[solution]) for solution in leading if solution != main):
        return None
    log, q = levels.starting_log(main), main.family.ramification
    rest = abs(solved.top[0].scale(n)) * solved.stage.remainder
    for solution, constant in constants.items():
        behind, weight = levels.real_exponent(main) - levels.real_exponent(solution), abs(constant * solution.scale(n))
        for k, power, c in solution.family.terms():
            if power > log and not (behind + fmpq(k, q)) * n.log() > power:
                return False
            if (solution, k, power) != (main, 0, log):
                rest += weight * abs(solution.ball(c)) * n.log() ** power * n ** fmpq(-k, q)
    return bool(constants[main].real * abs(main.scale(n)) * n.log() ** log > 1.01 * rest)
