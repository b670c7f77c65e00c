"""Proving and refuting identities and inequalities."""

from collections.abc import Iterable
from html import escape
from typing import Any, Literal

from certdf import translation
from certdf.api.arithmetic import natural_start
from certdf.api.certified import Certified, Decision
from certdf.api.objects import Sequence
from certdf.api.reading import scope_of
from certdf.api.values import integer
from certdf.errors import InputError, Undecided
from certdf.holonomic import proving, text
from certdf.holonomic.ramification import without_roots
from certdf.holonomic.terms import UndefinedTerm


class Proof(Decision[int | None]):
    """The outcome of `prove`. It is true only when the claim is proved."""

    @property
    def verdict(self) -> Literal["proved", "refuted", "undecided"]:
        if isinstance(self._outcome, Undecided):
            return "undecided"
        return "proved" if self.index is None else "refuted"

    @property
    def index(self) -> int | None:
        """Where a refuted claim first fails."""
        return None if isinstance(self._outcome, Undecided) else self._outcome.value

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def __str__(self) -> str:
        return f"{self.verdict}: {self.reason or self.statement}"

    def __repr__(self) -> str:
        return f"<Proof, {self}>"

    def _repr_html_(self) -> str:
        return f"<p><b>{self.verdict}</b></p><pre>{escape(self.reason or self.statement)}</pre>"


def prove(
    claim: Any,
    /,
    *,
    let: str | Iterable[Any] = (),
    var: str | None = None,
    start: int | None = None,
    verify: bool = True,
    **names: Any,
) -> Proof:
    """Prove or refute an identity or inequality between sequences for all n >= `start`, or an identity of series.

    `let` holds definitions, and keywords name objects. `start` defaults to the first index of the definitions
    that the claim uses, or 0. Bad input raises `InputError`.

    >>> prove("fibonacci(2*n) = fibonacci(n)*lucas(n)").verdict
    'proved'
    >>> prove("exp(z) + z^40 = exp(z)").index
    40
    """
    try:
        return _prove(claim, let, var and str(var), start, verify, names)
    except Undecided as reason:
        return Proof(reason)


def _prove(
    source: Any, let: Any, variable: str | None, start: int | None, verify: bool, names: dict[str, Any]
) -> Proof:
    claim = translation.read_claim(source, variable=variable, names=scope_of(source, variable, let, names))
    if claim.relation == "!=":
        raise Undecided("a claim with != cannot be proved; try >, < or =")
    stated = {integer(bound, "start") for bound in (start, claim.valid_from) if bound is not None}
    if stated and claim.left.kind == "series":
        raise InputError("an identity between series has no first index")
    if len(stated) > 1:
        raise InputError(f"the claim starts at {claim.valid_from}, and the option says {start}")
    firsts = (value.first for value in names.values() if isinstance(value, Sequence))
    first = stated.pop() if stated else max([natural_start(claim.left, claim.right), *firsts])
    letters = text.Names(claim.index, claim.variable)
    left, right = without_roots(claim.left, letters), without_roots(claim.right, letters)
    try:
        if claim.relation == "=":
            data = proving.decide(left, right, first, letters)
        else:
            from certdf.asymptotic import inequalities  # an identity should not pay for loading it

            larger, smaller = (left, right) if ">" in claim.relation else (right, left)
            data = inequalities.decide(larger, smaller, "=" not in claim.relation, first, letters)
    except UndefinedTerm as error:
        later = f". To start later, give --from N, or end the claim with 'for {claim.index} >= N'"
        raise InputError(f"{error}{later if claim.left.kind == 'sequence' else ''}") from None
    index = data["claim"].get("index")
    if index is not None and "i" in data["parameters"]:
        raise Undecided("the claim fails if i is a parameter, but i may mean the imaginary unit; rename the parameter")
    sides = (text.brief(side, letters) for side in (claim.left, claim.right))
    unchecked = "" if verify else f"{'' if index is None else 'not '}{f' {claim.relation} '.join(sides)} (not verified)"
    return Proof(Certified(lambda facts: facts.get("index"), data, verify), unchecked)
