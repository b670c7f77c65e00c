"""The verifier of certdf certificates. It needs python-flint and the standard library, and nothing else."""

from .graph import Graph, load_module
from .legend import legend
from .limits import BYTES, VALUES, BeyondLimit, Budget, Rejection, located, require, shown
from .statement import Theorem
from .steps import RULES
from .syntax import Fields, choice, integer, load

__all__ = ["BeyondLimit", "Rejection", "Theorem", "check"]

# The module that checks each kind of claim. It is imported only for a certificate that makes such a claim.
CLAIMS = {kind: kind for kind in ("identity", "difference", "terms", "transition", "value", "integral")}
CLAIMS |= {kind: kind for kind in ("asymptotics", "comparison", "inequality")}
CLAIMS |= {kind: kind for kind in ("singular_expansion", "singular_comparison", "saddle")}
CLAIMS |= {"arbogast": "arbogast", "truncated_power": "truncated", "truncated_composition": "truncated"}


def check(data: bytes | str, effort: int = 1) -> Theorem:
    """The theorem that a certificate proves. Otherwise this raises `Rejection` or `BeyondLimit`, and nothing else.

    `effort` multiplies every limit except that on nesting.
    """
    try:
        return check_within(data, Budget(effort))
    except (Rejection, BeyondLimit):
        raise
    except (RecursionError, MemoryError, OverflowError) as error:
        raise BeyondLimit(f"the nesting or a size is past what this process allows ({type(error).__name__})") from None
    except Exception as error:
        raise Rejection(f"the verifier failed with {type(error).__name__}: {shown(error)}") from error


def check_within(data: bytes | str, budget: Budget) -> Theorem:
    """Follow spec/format.md, Order of checking."""
    budget.check(BYTES, len(data))
    budget.check(VALUES, data.count(",") if isinstance(data, str) else data.count(b","))
    header = Fields(load(data))
    header.get("format", choice, ["certdf"])
    require(header.get("version", integer) == 1, "the version is not 1")
    graph = Graph(header, budget)
    steps, claim = header.each("steps", Fields), header.get("claim", Fields)
    header.finish()
    for position, step in enumerate(steps):
        graph.admit(1 + max(n if type(n := step.unread.get(key)) is int else -1 for key in ("node", "left", "right")))
        with located(f"step {position}"):
            RULES[step.get("rule", choice, RULES)](graph, step)
            step.finish()
    graph.admit(len(graph.entries))
    with located("claim"):
        kind = claim.get("kind", choice, CLAIMS)
        theorem = load_module(CLAIMS[kind]).check_claim(graph, claim)
        claim.finish()
    statement = theorem.statement + legend(graph, theorem.statement, theorem.verdict == "refuted")
    return theorem._replace(statement=statement, data={"kind": kind, **theorem.data})
