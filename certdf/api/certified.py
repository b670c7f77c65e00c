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
