"""What one proof has established: the nodes admitted, their forms and operators, and the steps that justify them."""

from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import dataclass, field

from certdf import limits
from certdf.algebra.operators import Operator, free_indices, lowered, past_roots, primitive
from certdf.algebra.ratio import ONE, ZERO, Ratio
from certdf.errors import LimitExceeded, Undecided
from certdf.holonomic.closure.forms import Algebra, Form
from certdf.holonomic.closure.steps import Annihilator, Equal, Step
from certdf.holonomic.expressions import nodes
from certdf.holonomic.expressions.nodes import Node
from certdf.holonomic.expressions.text import Names, brief
from certdf.holonomic.unrolling.branched import Branches
from certdf.holonomic.unrolling.terms import Terms

_DIRECT_TERMS = 24


@dataclass
class KnownRecurrence:
    """It holds, and its last coefficient is not zero, from `valid_from` on."""

    operator: Operator
    valid_from: int
    windows: dict[int, dict[int, Form]] = field(default_factory=dict)

    @property
    def order(self) -> int:
        return len(self.operator) - 1


class Ledger(ABC):
    """The forms of sequences hold from `threshold` on.

    A node's operator comes from its form, and its form from the operators of its children. The abstract methods are
    that way down to the children, and `Workspace` has the rules for them.
    """

    def __init__(self, names: Names) -> None:
        self.names = names
        self.terms = Terms(names, lambda node: max([0, *free_indices(self.annihilator(node))]))
        self.branches = Branches(self.terms)
        self.sequence_algebra, self.series_algebra = Algebra(), Algebra()
        self.threshold = 0
        self.admitted: dict[Node, None] = {}
        self.steps: list[Step] = []
        self.recurrences: dict[Node, KnownRecurrence] = {}
        self.equations: dict[Node, Operator] = {}
        self._forms: dict[Node, Form] = {}
        self._annihilators: dict[Node, Operator] = {}

    @abstractmethod
    def admit(self, root: Node) -> None:
        """Check that the nodes under `root` exist, with the steps that the verifier needs to see that."""

    @abstractmethod
    def form(self, node: Node) -> Form:
        """The node as a polynomial in the generators of its algebra."""

    @abstractmethod
    def built_in(self, node: Node) -> KnownRecurrence | None:
        """The recurrence that the node has without a further step."""

    def show(self, node: Node) -> str:
        return brief(node, self.names)

    def algebra(self, node: Node) -> Algebra:
        return self.sequence_algebra if node.kind == "sequence" else self.series_algebra

    def raise_threshold(self, index: int) -> None:
        limits.EXCEPTIONAL_INDEX.check(max(0, index))
        self.threshold = max(self.threshold, index)

    def raise_past_roots(self, polynomial: Ratio) -> None:
        self.raise_threshold(past_roots(0, polynomial))

    def adopt(self, operator: Operator, valid_from: int) -> KnownRecurrence:
        dropped, operator = lowered(operator)
        self.raise_threshold(valid_from + dropped)
        self.raise_past_roots(operator[-1])
        return KnownRecurrence(operator, self.threshold)

    def annihilator(self, node: Node) -> Operator:
        """The least operator that makes the node's form vanish. No step records it."""
        if node not in self._annihilators:
            self._annihilators[node] = self._find_annihilator(node)
        return self._annihilators[node]

    def _find_annihilator(self, node: Node) -> Operator:
        form, algebra = self.form(node), self.algebra(node)
        if isinstance(node, nodes.Coefficients) or (isinstance(node, nodes.RecurrenceDefinition) and not node.right):
            return primitive(self.recurrence(node).operator)
        found = algebra.annihilator(form, node.kind == "sequence")
        if found is None:
            raise LimitExceeded(f"{self.show(node)} needs an order past {limits.ORDER.most} (--effort raises it)")
        return found

    def recurrence(self, node: Node) -> KnownRecurrence:
        """A recurrence that the verifier knows the sequence to have."""
        self.admit(node)
        if node not in self.recurrences:
            if known := self.built_in(node):
                self.recurrences[node] = known
            else:
                self._record_operator(node, self.annihilator(node))
        return self.recurrences[node]

    def equation(self, node: Node, least_order: int = 0) -> Operator:
        """An equation that the verifier knows the series to have."""
        self.admit(node)
        if isinstance(node, nodes.DifferentialDefinition | nodes.BranchedDefinition) and node.right is None:
            self.equations.setdefault(node, node.coefficients)
        if node not in self.equations:
            self._record_operator(node, self.annihilator(node))
        if len(self.equations[node]) <= least_order:
            self._record_operator(node, (ZERO,) * least_order + (ONE,))
        return self.equations[node]

    def _record_operator(self, node: Node, operator: Operator) -> None:
        self.steps.append(Annihilator(node, operator))
        self._know_operator(node, operator)

    def _know_operator(self, node: Node, operator: Operator) -> None:
        if node.kind == "series":
            self.equations[node] = operator
            if not self.branches.is_branched(node):
                self.terms.series.know_equation(_behind(node), operator)
        else:
            known = self.recurrences[node] = self.adopt(operator, self.threshold)
            self.terms.know_recurrence(_behind(node), known.operator, known.valid_from)

    def decisive_indices(self, left: Node, right: Node, start: int, operator: Operator) -> list[int]:
        """The indices at which agreement proves equality, when `operator` annihilates the difference."""
        if left.kind == "series":
            low = min(map(self.terms.series.low, (left, right)))
            indices = [index for index in free_indices(operator) if index >= low]
            limits.EXCEPTIONAL_INDEX.check(max(indices, default=0))
            return indices
        self.raise_threshold(start)
        self.raise_past_roots(operator[-1])
        limits.EXCEPTIONAL_INDEX.check(self.threshold - start)
        return list(range(start, self.threshold + len(operator) - 1))

    def record_equal(self, left: Node, right: Node, start: int, operator: Operator) -> None:
        """Record that two nodes are equal. The caller has found `operator` and compared the terms."""
        self._forms[left] = self.form(right)
        self._annihilators.pop(left, None)
        checked = tuple((n, self.value(left, n)) for n in self.decisive_indices(left, right, start, operator))
        self.steps.append(Equal(left, right, start if left.kind == "sequence" else None, operator, checked))
        if isinstance(right, nodes.RecurrenceDefinition) and right.right is None:
            self._know_operator(left, self.recurrence(right).operator)
        elif isinstance(right, nodes.DifferentialDefinition) and right.right is None:
            self._know_operator(left, right.coefficients)

    def value(self, node: Node, index: int) -> Ratio:
        return self.terms.ratio(node, index)

    def speed_up(self, root: Node, last: int) -> None:
        """Before many coefficients are needed, give operators to the series that are slow to expand directly."""
        if last > _DIRECT_TERMS:
            for node in nodes.walk(root):
                if isinstance(node, nodes.Function | nodes.Compose | nodes.AlgebraicDefinition):
                    with suppress(Undecided):
                        self.equation(node)


def _behind(node: Node) -> Node:
    """The node that a stand-in stands for, whose terms are the ones that get computed."""
    while isinstance(node, nodes.Add) and len(node.terms) == 1:
        node = node.terms[0]
    return node
