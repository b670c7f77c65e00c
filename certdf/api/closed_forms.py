"""Expansions of the coefficients of closed forms that are not D-finite.

The verifier always runs here, since it alone covers the disk and derives admissibility.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from certdf.api.asymptotic_results import Asymptotics, Unbounded
from certdf.api.certified import Certified
from certdf.api.enclosures import Enclosure
from certdf.errors import InputError, Rejected, Undecided
from certdf.holonomic.text import Names
from certdf.singular import saddle
from certdf.singular.analysis import NoSingularity, SingularAnalyser
from certdf.singular.expansion import expand
from certdf.singular.functions import ClosedForm
from certdf.singular.local import Essential

Value = TypeVar("Value")


def certified(value: Callable[[dict[str, Any]], Value], data: dict[str, Any]) -> Certified[Value]:
    result = Certified(value, data, False)
    try:
        result.verify()
    except Rejected as error:
        raise Undecided(f"the analysis of the closed form cannot be certified: {str(error).split(': ')[-1]}") from None
    return result


def asymptotics(form: ClosedForm, names: Names, order: int, digits: int, at: int | None) -> Certified[Asymptotics]:
    if order < 1 or digits < 1:
        raise InputError("the order and the number of digits must be at least 1")
    analyser = SingularAnalyser(form, names, digits)
    try:
        found = expand(analyser, order, digits)
    except (NoSingularity, Essential):
        return _by_saddle_point(analyser, order, digits, at)
    if at is not None:
        raise Undecided("this expansion has no explicit error bound, so it encloses no term; use `term`")
    value = Unbounded(
        None,
        "n",
        None,
        _formula=found.formula,
        _leading=found.leading,
        _scale=found.error,
        _error="O",
        _notes=("each decimal rounds an exact constant", *found.doubts),
        _constants=tuple(Enclosure(**ball) for ball in found.constants),
    )
    return certified(lambda _: value, found.certificate)


def _by_saddle_point(analyser: SingularAnalyser, order: int, digits: int, at: int | None) -> Certified[Asymptotics]:
    corrections = None
    certified(lambda _: None, saddle.certificate(analyser, None, None))
    if order > 1:
        saddle.CORRECTIONS.check(order - 1)
        with suppress(Undecided):
            corrections = certified(lambda _: order - 1, saddle.certificate(analyser, order - 1, None)).value
    if at == 0:
        raise InputError("the saddle-point formula needs an index of at least 1")
    place = None if at is None else saddle.evaluated(analyser, corrections, at, digits)

    def value(_: dict[str, Any]) -> Asymptotics:
        leading = "n!*" * analyser.form.egf + "f(r)/(2*r^n*sqrt(Pi*h(2)))"
        series = " + ".join(["1", *(f"T({k})" for k in range(1, (corrections or 0) + 1))])
        notes = tuple(
            line.removeprefix("where ") for line in result.verify().statement.split("\n")[1:] if line[0] == "w"
        )
        return Unbounded(
            None,
            "n",
            None,
            estimate=place and Enclosure(**place["value"]),  # type: ignore[arg-type]
            _formula=f"{leading}*({series})" if corrections else leading,
            _leading=leading,
            _scale=f"{leading}/h(2)^{corrections}" if corrections else leading,
            _error="o",
            _notes=notes,
        )

    result = certified(value, saddle.certificate(analyser, corrections, place))
    return result
