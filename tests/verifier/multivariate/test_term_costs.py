"""Terms share their parts, so a short certificate can ask for a long walk. Each step of one is paid for."""

import pytest
from handwritten_terms import TermDraft, member, recurrence, term

from certdf.verifier import BeyondLimit
from certdf.verifier.kernel.budget import MEMORY, WORK
from certdf.verifier.kernel.syntax import Fields
from certdf.verifier.multivariate import costs
from certdf.verifier.multivariate.divisors import coefficients_in_the_rest, has_one_sign
from certdf.verifier.multivariate.forms import Algebra, Gamma
from certdf.verifier.multivariate.induction import Goal, Proof
from certdf.verifier.multivariate.lemmas import Lemmas
from certdf.verifier.multivariate.reading import Reader
from certdf.verifier.multivariate.regions import Region
from certdf.verifier.multivariate.scopes import require_statement, scopes, vanishes
from certdf.verifier.multivariate.term_text import has_parameter
from certdf.verifier.multivariate.values import Values, by_degree

LONG = " + ".join(f"n^{i}*x^{i}" for i in range(40))


@pytest.fixture
def steps(monkeypatch):
    """The counts that have been paid for as steps."""
    paid = []
    monkeypatch.setattr(costs, "step", lambda budget, count=1: paid.append(count))
    return paid


def doubled(operation):
    """A term of 5 entries, with 31 parts when it is written out."""
    part = term(1)
    for _ in range(4):
        part = operation(part, part)
    return TermDraft().admitted(part)[0]


WALKS = {
    "statement": lambda t, region: require_statement(t, frozenset()),
    "scopes": lambda t, region: list(scopes(t, region)),
    "vanishes": lambda t, region: vanishes(Algebra(t.space), t, region),
    "parameter": lambda t, region: has_parameter(t),
    "value": lambda t, region: Values(t.space).of(t, (0, 0, 0, 0)),
    "read": lambda t, region: Reader(Algebra(t.space), region).read(t, t.space.identity),
    "reciprocal": lambda t, region: Reader(Algebra(t.space), region).reciprocal(t, t.space.identity),
}


@pytest.mark.parametrize("walk", WALKS)
def test_a_walk_pays_for_each_part(walk, steps, monkeypatch):
    monkeypatch.setattr(costs, "products", lambda budget, count: None)
    monkeypatch.setattr(costs, "composition", lambda *arguments: None)
    part = doubled(lambda a, b: a * b)
    WALKS[walk](part, Region(part.space.budget))
    assert sum(steps) == 31


def test_a_step_can_exhaust_the_work():
    part = doubled(lambda a, b: a + b)
    part.space.budget.spent[WORK] = WORK.size - 1000
    with pytest.raises(BeyondLimit, match="the work"):
        require_statement(part, frozenset())


def test_each_goal_is_paid_for(steps):
    (zero,) = TermDraft().admitted(0)
    space = zero.space
    proof = Proof(space, Values(space), Fields({"terms": [], "lemmas": []}))
    goal = Goal(zero, space.identity, Region(space.budget, [space.constant(-1)]))
    steps.clear()
    proof.check(None, goal)
    assert steps == [1]


def test_splitting_a_polynomial_pays_for_its_terms(steps):
    (long,) = TermDraft().admitted(LONG)
    space, polynomial = long.space, long["value"].numerator
    coefficients_in_the_rest(space, polynomial)
    by_degree(space.ring, polynomial, space.letter_positions[0])
    assert steps == [40, 40]


def test_each_choice_of_forms_is_paid_for(steps, monkeypatch):
    monkeypatch.setattr(costs, "composition", lambda *arguments: None)
    d = TermDraft()
    (divisor,) = d.admitted("n*m - 1")
    region = d.region(divisor.space, "n >= 0, m >= 0, k >= 0")
    steps.clear()
    assert not has_one_sign(divisor.space, divisor["value"].numerator, region)
    assert steps == [4, 4, 4, 9]


def test_the_number_of_products():
    algebra = Algebra(TermDraft().admitted(1)[0].space)
    long = algebra.total(algebra.factor(Gamma((i, 1, 0, 0), 0)) for i in range(320))
    with pytest.raises(BeyondLimit, match="number of products"):
        algebra.times(long, long)


def test_a_substitution_is_paid_for_before_it_is_made():
    (power,) = TermDraft().admitted("n^20")
    space = power.space
    space.budget.spent[WORK] = WORK.size - 1000
    with pytest.raises(BeyondLimit, match="the work"):
        space.polynomial_at(power["value"], space.substitution([[0, [1, 1, 1, 1, 1]]]))


def test_terms_and_rewritten_atoms_are_paid_for():
    d = TermDraft()
    space = d.admitted(member(d.named("fibonacci"), "n"))[0].space
    lemmas = Lemmas(space, Fields({"lemmas": [recurrence(0, None)]}))
    reader = Reader(lemmas.algebra, Region(space.budget))
    space.budget.spent[MEMORY] = MEMORY.size
    with pytest.raises(BeyondLimit, match="stored terms"):
        lemmas.rewrite(reader, lemmas.proved[0], space.identity, 2)
    space.budget.spent[MEMORY] = MEMORY.size
    with pytest.raises(BeyondLimit, match="stored terms"):
        space.number(space.ring.lift(1))
