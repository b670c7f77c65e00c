"""Results that carry their certificate."""

from collections.abc import Callable
from functools import cached_property
from html import escape
from typing import Any, Generic, TypeVar

from certdf import progress
from certdf.certificate import Certificate, Theorem
from certdf.errors import Rejected, Undecided

Value = TypeVar("Value", covariant=True)


class Certified(Generic[Value]):
    """A result and its certificate. Unless `verify=False` was passed, the verifier has accepted it already."""

    def __init__(self, value: Callable[[], Value], data: dict[str, Any], verify: bool) -> None:
        self._value = value
        self._claim: dict[str, Any] = data["claim"]
        self.certificate = Certificate.from_data(data)
        self._theorem: Theorem | None = None
        if verify:
            try:
                self.verify()
            except Rejected as error:
                raise Undecided(f"the verifier rejects certdf's own certificate, which is a bug: {error}") from error

    @cached_property
    def value(self) -> Value:
        return self._value()

    def verify(self) -> Theorem:
        """The theorem that the verifier reads from the certificate."""
        if self._theorem is None:
            progress.report(progress.VERIFYING)
            self._theorem = self.certificate.verify()
        return self._theorem

    def __repr__(self) -> str:
        try:
            return f"Certified({self.value!r})"
        except ValueError:  # Python refuses to print an int of more than 4300 digits
            return "Certified(<too many digits to show>)"

    def _repr_html_(self) -> str:
        if self._theorem is None:
            return f"<p><b>not verified</b></p><pre>{escape(repr(self))}</pre>"
        return f"<p><b>{escape(self._theorem.verdict)}</b></p><pre>{escape(self._theorem.statement)}</pre>"


class Decision(Generic[Value]):
    """What became of a claim: a certified result, or the reason why it is undecided."""

    def __init__(self, outcome: Certified[Value] | Undecided, unchecked: str = "") -> None:
        self._outcome = outcome
        self._unchecked = unchecked

    @property
    def reason(self) -> str | None:
        """Why an undecided claim is so."""
        return str(self._outcome) if isinstance(self._outcome, Undecided) else None

    @property
    def statement(self) -> str:
        """The theorem in the verifier's words; with `verify=False`, the claim unchecked."""
        theorem = self._certified()._theorem
        return self._unchecked if theorem is None else theorem.statement

    @property
    def certificate(self) -> Certificate:
        """Raises `Undecided` if there is none."""
        return self._certified().certificate

    def verify(self) -> Theorem:
        return self._certified().verify()

    def _certified(self) -> Certified[Value]:
        if isinstance(self._outcome, Undecided):
            raise self._outcome
        return self._outcome
