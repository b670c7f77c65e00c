"""Recurrences and closed forms: the sequence that one defines, and the verdict on it."""

from collections.abc import Iterator
from typing import Any

from certdf.api.objects import Sequence
from certdf.api.proofs import Proof, prove
from certdf.api.reading import sequence
from certdf.errors import CertdfError, InputError, Undecided
from certdf.language.traversal import children, literal, literal_integer, map_children, subtrees
from certdf.language.tree import Add, Call, Expression, Negate, Power
from certdf.oeis.auditing import judgements
from certdf.oeis.auditing.direct_evaluation import Calculator, Terms, Unavailable, Undefined, truth
from certdf.oeis.auditing.judgements import Definition, Judgement, holds_from, shifted
from certdf.oeis.auditing.strands import exact_text, linear
from certdf.oeis.reading.claims import Claim, first_line

_SPARE_TERMS = 3  # that a recurrence must predict to serve as the definition
_HIGHEST_DEGREE = 3  # in the terms; the order of the closure grows as this power
_MOST_INDICES = 120
_GLANCE = 16
_LATER = 50


def _is_term(part: Expression) -> bool:
    return isinstance(part, Call) and part.name == "a"


def shifts_of(claim: Claim) -> list[int]:
    """The j of all terms, if each is a(n + j), and otherwise none."""
    forms = [linear(children(part)[0]) for part in subtrees(*claim.sides) if _is_term(part)]
    plain = [int(form[1]) for form in forms if form and form[0] == 1 and form[1].denominator == 1]
    return sorted(set(plain)) if len(plain) == len(forms) else []


def degree(tree: Expression) -> int:
    """The degree in the terms of the sequence."""
    degrees = [degree(child) for child in children(tree)]
    if _is_term(tree):
        return 1
    if isinstance(tree, Power):
        return degrees[0] * abs(literal_integer(tree.exponent) or 2) + 2 * degrees[1]
    return max(degrees) if isinstance(tree, Add) else sum(degrees)


def _indices(claim: Claim, terms: Terms) -> range:
    """The n that the claim is about, as far as the terms reach."""
    shifts = shifts_of(claim) or [0]
    first = min(terms) - shifts[0]
    if claim.first is not None:
        first = max(first, claim.first)
    else:
        # Without a range of its own, a line on a(n+1) says nothing about the n before the offset.
        first = max(first, min(terms))
        while first + shifts[-1] in claim.initial:
            first += 1
    return range(first, min(max(terms) - shifts[-1] + 1, first + _MOST_INDICES))


def _equation(sides: tuple[Expression, ...]) -> tuple[str, dict[str, Any]]:
    helpers: dict[str, Any] = {}
    return " = ".join(exact_text(side, helpers) for side in sides), helpers


def defined_by(claim: Claim, listed: Terms) -> tuple[Sequence, str]:
    """The sequence, with the listed terms as initial values, and a note on those. Raises if the claim defines none."""
    shifts, indices = shifts_of(claim), _indices(claim, listed)
    if not shifts or max(map(degree, claim.sides)) != 1:
        raise Undecided("it is not a linear recurrence")
    table = truth(Calculator(), claim.sides, listed, indices)
    start = holds_from(table) if table else indices.start
    if start is None or (start > min(table, default=start) and (len(shifts) == 1 or claim.first is not None)):
        raise InputError("it does not fit the listed terms")
    if any(listed.get(index, value) != value for index, value in claim.initial.items()):
        raise InputError("its initial values are not the listed terms")
    equation, helpers = _equation(claim.sides)
    start = max([start, *(n + 1 for n in indices if len(shifts) > 1 and _is_singular(claim, n, shifts[-1], listed))])
    given = [index for index in listed if index < start + shifts[-1]]
    if len(listed) - len(given) < _SPARE_TERMS:
        raise InputError("too few terms are listed to test it")
    values = "".join(f"; a({index}) = {listed[index]}" for index in given)
    note = f"it is taken from n = {start} on, with {len(given)} of the listed terms as initial values" if given else ""
    return sequence(f"{equation} for n >= {start}{values}", **helpers), note


def _is_singular(claim: Claim, index: int, top: int, terms: Terms) -> bool:
    """Whether the recurrence at this index says nothing about its last term."""
    calculator, difference = Calculator(), Add((claim.sides[0], Negate(claim.sides[1])))
    try:
        changed = {**terms, index + top: terms[index + top] + 1}
        return calculator.at(difference, index, terms) == calculator.at(difference, index, changed)
    except (Undefined, Unavailable):
        return False


def against_listed(claim: Claim, listed: Terms) -> str:
    """What the listed terms alone say."""
    table = truth(Calculator(), claim.sides, listed, _indices(claim, listed))
    if len(table) < judgements.LEAST_AGREEMENT:
        return ""
    if (start := holds_from(table)) is not None:
        return f"it fits the terms for n = {start} to {max(table)}"
    return f"as read, it does not fit the terms at n = {min(n for n in table if not table[n])}"


def judge(claim: Claim, definition: Definition) -> Judgement:
    calculator, terms = Calculator(), definition.terms
    indices = _indices(claim, terms)
    table = truth(calculator, claim.sides, terms, indices)
    wrong = [index for index, value in claim.initial.items() if terms.get(index, value) != value]
    start = holds_from(table) if table else indices.start
    if table and (start is None or wrong):
        shifting = Calculator()
        for shift in judgements.likely_shifts(definition.offset):
            moved = shifted(terms, shift)
            fits = all(moved.get(index, value) == value for index, value in claim.initial.items())
            if fits and (found := _holds_for(claim, moved, shifting)) is not None:
                return _shifted(claim, definition, shift, found)
    if start is None:
        start = max(n for n in table if not table[n]) + 1
        if start not in table or not isinstance(late := _proof(claim.sides, definition, start), Proof) or not late:
            return _failing(claim, definition, table, calculator)
    proof = _proof(claim.sides, definition, start)
    if isinstance(proof, str):
        is_telling = len(table) >= judgements.LEAST_AGREEMENT
        return Judgement(
            "undecided", f"{proof}; it fits the terms for n = {start} to {max(table)}" if is_telling else proof
        )
    if proof.index is not None:
        is_checked = bool(table) and indices[-1] in table and indices[-1] not in calculator.conventional
        return _failing_late(claim, definition, proof, proof.index, indices[-1] if is_checked else None)
    failures = [n for n in table if not table[n]]
    detail = f"it holds for n >= {start}" + "; earlier indices are not checked" * claim.is_for_all_integers
    if wrong:
        stated = f"a({wrong[0]}) is {judgements.brief(terms[wrong[0]])}, and not the stated value"
        return Judgement("proved-later", f"{detail}, but {stated}", proof)
    if failures:
        detail += f", and fails at n = {', '.join(map(str, failures))}"
    is_eventual = claim.kind == "recurrence" and claim.first is None and not claim.is_for_all_integers
    if failures and not is_eventual and calculator.conventional.issuperset(failures):
        return Judgement("proved", f"{detail} under certdf's conventions for negative arguments", proof)
    return Judgement("proved-later" if failures and not is_eventual else "proved", detail, proof)


def _holds_for(claim: Claim, terms: Terms, calculator: Calculator) -> int | None:
    """From where on the claim fits these terms. Most lists of terms are dismissed after a few indices."""
    indices = _indices(claim, terms) if terms else range(0)
    if not any(truth(calculator, claim.sides, terms, indices[:_GLANCE][-4:]).values()):
        return None
    table = truth(calculator, claim.sides, terms, indices)
    return holds_from(table) if len(table) >= judgements.LEAST_AGREEMENT else None


def _proof(sides: tuple[Expression, ...], definition: Definition, start: int) -> Proof | str:
    """A proof or a refutation, or the reason why there is neither."""
    if max(map(degree, sides)) > _HIGHEST_DEGREE:
        return f"equations of a degree above {_HIGHEST_DEGREE} in the terms are not attempted"
    equation, helpers = _equation(sides)
    try:
        proof = prove(equation, start=start, a=definition.sequence, **helpers)
    except CertdfError as error:
        return first_line(error)
    return first_line(proof.reason) if proof.reason else proof


def _moved(tree: Expression, shift: int) -> Expression:
    tree = map_children(tree, lambda child: _moved(child, shift))
    return Call("a", (Add((children(tree)[0], literal(shift))),)) if _is_term(tree) else tree


def _shifted(claim: Claim, definition: Definition, shift: int, start: int) -> Judgement:
    proof = _proof(tuple(_moved(side, shift) for side in claim.sides), definition, start)
    how = f"with a(n{shift:+d}) in place of a(n), for n >= {start}"
    if isinstance(proof, str) or not proof:
        return Judgement(
            "undecided", f"it seems {judgements.off_by(shift)}: it fits the terms {how}, which is not proved"
        )
    return Judgement("shifted", f"it is {judgements.off_by(shift)}: it holds {how}", proof)


def _failing(claim: Claim, definition: Definition, table: dict[int, bool], calculator: Calculator) -> Judgement:
    failures = [n for n in table if not table[n]]
    fails = f"as read, it fails at n = {failures[0]}"
    if other := next(_other_readings(claim, definition.terms, table), None):
        return Judgement("unread", f"{fails}, but {other}, which may be what is meant")
    if calculator.conventional.intersection(failures[len(failures) // 2 :]):
        return Judgement("undecided", f"{fails}, but it depends on conventions for negative arguments")
    if len(table) < 2 * judgements.LEAST_AGREEMENT:
        return Judgement("undecided", f"{fails}, but too few of its values can be computed")
    # A proof cannot start before an index at which the formula has no value, or none that is beyond dispute.
    gaps = (n for n in range(min(table), failures[-1]) if n not in table or n in calculator.conventional)
    start = max(gaps, default=min(table) - 1) + 1
    proof = _proof(claim.sides, definition, start)
    if isinstance(proof, str):
        return Judgement("undecided", f"{fails}, but there is no certificate: {proof}")
    if proof.index is None or table.get(proof.index, True):
        return Judgement("undecided", "the proof and the direct computation read this formula differently")
    if not _fails_again(claim, definition, failures[-1]):
        return Judgement("undecided", f"{fails}, but perhaps not for all large n")
    fitted = holds_from({n: table[n] for n in _indices(claim, definition.listed) if n in table})
    if fitted is not None:
        return judgements.late_refutation(claim, definition, proof, min(n for n in failures if n > fitted))
    detail = f"it fails at n = {proof.index}, and at {len(failures)} of the {len(table)} indices computed"
    return Judgement("refuted", detail, proof)


def _fails_again(claim: Claim, definition: Definition, index: int) -> bool:
    later = _proof(claim.sides, definition, index + _LATER)
    return not isinstance(later, str) and later.index is not None


def _other_readings(claim: Claim, terms: Terms, table: dict[int, bool]) -> Iterator[str]:
    for residue, parity in enumerate(("even", "odd")):
        on_class = {n: holds for n, holds in table.items() if n % 2 == residue}
        is_trivial = not any(terms.get(n + shift) for n in list(on_class)[2:] for shift in shifts_of(claim) or [0])
        if holds_from(on_class) is not None and not is_trivial:
            yield f"it fits the terms for {parity} n"
    nonzero = {n: holds for n, holds in table.items() if terms.get(n)}
    if claim.kind == "formula" and holds_from(nonzero) is not None:
        yield "it fits the terms that are not 0"
    calculator = Calculator()
    for name, other in judgements.other_conventions(terms):
        for shift in (0, 1, -1):
            if any(list(other.values())[2:]) and _holds_for(claim, shifted(other, shift), calculator) is not None:
                yield f"it fits {name}" + " with a shift" * bool(shift)


def _failing_late(claim: Claim, definition: Definition, proof: Proof, index: int, checked: int | None) -> Judgement:
    if checked is None or index <= checked:
        return Judgement("undecided", f"as read it fails at n = {index}, which direct computation could not confirm")
    if not _fails_again(claim, definition, index):
        return Judgement("undecided", f"it fails at n = {index}, but perhaps not for all large n")
    return judgements.late_refutation(claim, definition, proof, index)
