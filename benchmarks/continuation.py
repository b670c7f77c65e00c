"""Time the transition and evaluate rows of a workload file, beside ore_algebra if it can be imported.

Usage: python benchmarks/continuation.py WORKLOADS.toml [PART-OF-A-NAME...]
"""

import sys
import tomllib
from pathlib import Path

import peer
from flint import acb, arb, ctx
from timing import best_of

import certdf


def ours(row, operators):
    if row["job"] == "transition":
        return certdf.transition(operators[row["operator"]], row["path"], digits=row["digits"], verify=False)
    return certdf.evaluate(row["series"], row["at"], digits=row["digits"], verify=False)


def theirs(row, operators):
    """A function that runs the row in ore_algebra, with parsing done beforehand, and returns a flat list of balls."""
    accuracy = peer.value("1/10") ** row["digits"]
    if row["job"] == "transition":
        operator, path = peer.operator(operators[row["operator"]]), peer.value(f"[{row['path']}]")
        return lambda: operator.numerical_transition_matrix(path, accuracy).list()
    equation = certdf.series(row["series"]).ode().value
    operator = peer.operator(" + ".join(f"({p})*Dz^{order}" for order, p in enumerate(equation.operator)))
    initial, path = (
        peer.value(str([str(c) for c in equation[: equation.order]]).replace("'", "")),
        peer.value(f"[0, {row['at']}]"),
    )
    return lambda: [operator.numerical_solution(initial, path, accuracy)]


def agree(result, balls):
    mine = [entry for row in result.rows for entry in row] if hasattr(result, "rows") else [result]
    with ctx.workprec(4 * max(len(entry.re) + len(entry.im) for entry in mine) + 64):
        parts = [[arb(str(part.mid()), str(part.rad())) for part in (ball.real(), ball.imag())] for ball in balls]
        return all(entry.ball.overlaps(acb(*pair)) for entry, pair in zip(mine, parts, strict=True))


def main(path, *wanted):
    workloads = tomllib.loads(Path(path).read_text(encoding="utf-8"))
    if peer.AVAILABLE:
        peer.warm_up()
    print("| Workload | certdf, s | ore_algebra, s | Times faster | Verifying / computing |\n" + "| --- " * 5 + "|")
    for row in workloads["workload"]:
        if row["job"] not in ("transition", "evaluate") or (wanted and not any(part in row["name"] for part in wanted)):
            continue
        seconds, result = best_of(lambda row=row: ours(row, workloads["operators"]))
        checking, _ = best_of(result.certificate.verify)
        compared = "- | -"
        if peer.AVAILABLE:
            other, balls = best_of(theirs(row, workloads["operators"]))
            if not agree(result.value, balls):
                raise SystemExit(f"{row['name']}: the two results differ")
            compared = f"{other:.3g} | {other / seconds:.1f}"
        print(f"| {row['name']} | {seconds:.3g} | {compared} | {checking / seconds:.1f} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
