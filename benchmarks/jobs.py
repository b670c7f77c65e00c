"""For each kind of workload: the job in certdf, the same job in ore_algebra, and the test that the two agree."""

from collections.abc import Callable
from typing import NamedTuple

import peer
from flint import acb, arb, ctx, fmpq

import certdf


class Job(NamedTuple):
    """`theirs` does the peer's parsing, and returns the function to time. certdf's time includes its parsing."""

    ours: Callable
    theirs: Callable
    agree: Callable


def job_for(row, operators):
    return _KINDS[row["job"].split()[0]]({**row, "operator": operators.get(row.get("operator"))})


def _overlap(mine, balls):
    with ctx.workprec(4 * max(len(entry.re) + len(entry.im) for entry in mine) + 64):
        parts = [
            [arb(fmpq(str(part.mid().exact_rational())), str(part.rad())) for part in (ball.real(), ball.imag())]
            for ball in balls
        ]
        return all(entry.ball.overlaps(acb(*pair)) for entry, pair in zip(mine, parts, strict=True))


def _peer_operator(found):
    """A recurrence or an equation of certdf as an operator of ore_algebra."""
    symbol = "Sn" if isinstance(found, certdf.Sequence) else "Dz"
    return peer.operator(" + ".join(f"({p})*{symbol}^{order}" for order, p in enumerate(found.operator)))


def _same_operator(found, theirs):
    """One must divide the other, since neither tool promises the least order."""
    smaller, larger = sorted([_peer_operator(found), theirs], key=lambda operator: operator.order())
    return peer.proportional(smaller, larger) if smaller.order() == larger.order() else (larger % smaller).is_zero()


def _transition(row):
    def theirs():
        operator, path = peer.operator(row["operator"]), peer.value(f"[{row['path']}]")
        accuracy = peer.value("1/10") ** row["digits"]
        return lambda: operator.numerical_transition_matrix(path, accuracy).list()

    return Job(
        lambda: certdf.transition(row["operator"], row["path"], digits=row["digits"], verify=False),
        theirs,
        lambda found, balls: _overlap([entry for line in found.rows for entry in line], balls),
    )


def _evaluate(row):
    def theirs():
        equation = certdf.series(row["series"]).ode().value
        initial = peer.value(f"[{', '.join(map(str, equation[: equation.order]))}]")
        operator, accuracy = _peer_operator(equation), peer.value("1/10") ** row["digits"]
        return lambda: operator.numerical_solution(initial, peer.value(f"[0, {row['at']}]"), accuracy)

    return Job(
        lambda: certdf.evaluate(row["series"], row["at"], digits=row["digits"], verify=False),
        theirs,
        lambda found, ball: _overlap([found], [ball]),
    )


def _asymptotics(row):
    def ours():
        series = certdf.series(row["series"], initial=row["initial"])
        return certdf.asymptotics(series, row["order"], digits=row["digits"], verify=False)

    def agree(found, theirs):
        return any(_overlap(found.constants[:1], [constant]) for constant in peer.constants_of(theirs))

    arguments = row["series"], row["initial"], row["order"], row["digits"], "bound" in row["job"]
    return Job(ours, lambda: peer.expander(*arguments), agree)


def _closure(row):
    is_product, sides = row["job"] == "product", (row["left"], row["right"])
    make, symbol = (certdf.sequence, "Sn") if "Sn" in row["left"] else (certdf.series, "Dz")

    def ours():
        orders = [max(int(part.split()[0]) for part in side.split(f"{symbol}^")[1:]) for side in sides]
        left, right = (make(side, initial=list(range(1, r + 1))) for side, r in zip(sides, orders, strict=True))
        combined = left * right if is_product else left + right
        return combined.recurrence(verify=False) if symbol == "Sn" else combined.ode(verify=False)

    def theirs():
        left, right = map(peer.operator, sides)
        return lambda: left.symmetric_product(right) if is_product else left.lclm(right)

    return Job(ours, theirs, _same_operator)


def _ode(row):
    def theirs():
        left, right = row["series"].split(";")[0].split("=")
        return peer.algebraic_to_differential(f"{left} - ({right})")

    return Job(lambda: certdf.series(row["series"]).ode(verify=False), theirs, _same_operator)


def _term(row):
    def theirs():
        found = certdf.sequence(row["sequence"]).recurrence().value
        return peer.far_term(_peer_operator(found), found[: found.order], row["index"])

    return Job(
        lambda: certdf.sequence(row["sequence"]).term(row["index"], verify=False),
        theirs,
        lambda found, term: found == int(term),
    )


def _guess(row):
    left, right = (certdf.sequence(row[side], initial=row[f"{side}_initial"]) for side in ("left", "right"))
    terms = (left * right)[: row["count"]]
    return Job(lambda: certdf.guess(terms, verify=False), lambda: peer.guesser(terms), _same_operator)


_KINDS = {
    "transition": _transition,
    "evaluate": _evaluate,
    "asymptotics": _asymptotics,
    "product": _closure,
    "sum": _closure,
    "ode": _ode,
    "term": _term,
    "guess": _guess,
}
