"""An asymptotic expansion, as the library returns it."""

from dataclasses import dataclass
from typing import Any

from certdf.api.enclosures import Enclosure
from certdf.api.pickling import Picklable
from certdf.asymptotic.expansion import Expansion
from certdf.report import closed_forms, formulas


@dataclass(frozen=True, eq=False, repr=False)
class Asymptotics(Picklable):
    """|a(n) - formula| <= bound * error_scale for all n >= start, with each decimal constant within its last digit.

    `value` encloses the term that was asked for with `at`. For a closed form that is not D-finite, `bound` and
    `start` are None, and `estimate` encloses the value of a saddle-point formula at that index.
    """

    _expansion: Expansion | None  # None for a sequence that is eventually zero
    _index: str
    start: int | None
    value: Enclosure | None = None
    estimate: Enclosure | None = None

    @property
    def formula(self) -> str:
        return "0" if self._expansion is None else formulas.formula(self._expansion, self._index)

    @property
    def leading(self) -> str | None:
        """An equivalent of the sequence, or None if none is proved."""
        if self._expansion is None or not self._expansion.has_leading_term:
            return None
        return formulas.leading_formula(self._expansion, self._index)

    @property
    def bound(self) -> str | None:
        return "0" if self._expansion is None else self._expansion.bound

    @property
    def error_scale(self) -> str:
        return "1" if self._expansion is None else formulas.error_scale(self._expansion, self._index)

    @property
    def notes(self) -> list[str]:
        """What the names in the formula stand for."""
        return [] if self._expansion is None else formulas.notes(self._expansion, self._index)

    @property
    def constants(self) -> list[Enclosure]:
        """The constant of each dominant formal solution, the largest solution first."""
        return [] if self._expansion is None else [Enclosure(**term.claimed) for term in self._expansion.terms]

    def closed_forms(self) -> list[str]:
        """Conjectures for the constants. They need about 60 digits."""
        return [] if self._expansion is None else closed_forms.suggestions(self._expansion)

    def to_sympy(self) -> Any:
        import sympy

        return sympy.S.Zero if self._expansion is None else formulas.to_sympy(self._expansion, self._index)

    def latex(self) -> str:
        return "0" if self._expansion is None else formulas.latex(self._expansion, self._index)

    def __str__(self) -> str:
        n = self._index
        if self._expansion is None:
            return f"a({n}) = 0 for all {n} >= {self.start}"
        error = f"|E({n})| <= {self.bound}*{self.error_scale} for all {n} >= {self.start}".replace("*1/", "/")
        error = error.replace("*1 for", " for") + ", with the exact constants that the decimals round"
        return "\nwhere ".join([f"a({n}) = {self.formula} + E({n})", error, *self.notes])

    def __repr__(self) -> str:
        return f"Asymptotics({self})"

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Unbounded(Asymptotics):
    """An expansion whose error is an O-term or an o-term, with no explicit constant."""

    _formula: str
    _leading: str | None
    _scale: str
    _error: str
    _notes: tuple[str, ...] = ()
    _constants: tuple[Enclosure, ...] = ()

    formula = property(lambda self: self._formula)
    leading = property(lambda self: self._leading)
    bound = property(lambda self: None)
    error_scale = property(lambda self: self._scale)
    notes = property(lambda self: list(self._notes))
    constants = property(lambda self: list(self._constants))

    def to_sympy(self) -> Any:
        import sympy

        # SymPy's reader keeps decimals as floats. The text is certdf's own, with no name from the user.
        names = {"Pi": sympy.pi, **{name: sympy.Function(name) for name in "fhT"}}
        return sympy.parse_expr(self._formula.replace("^", "**"), names)

    def latex(self) -> str:
        import sympy

        return sympy.latex(self.to_sympy(), mul_symbol="dot")

    def __str__(self) -> str:
        return "\nwhere ".join([f"a(n) = {self._formula} + {self._error}({self._scale})", *self._notes])
