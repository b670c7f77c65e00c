"""The state of one proof: the nodes admitted, their forms and operators, and the steps that justify them."""

from contextlib import suppress
from functools import reduce

from certdf import limits
from certdf.algebra.operators import Operator, free_indices, integer_roots, primitive
from certdf.algebra.ratio import ONE, ZERO, Ratio
from certdf.errors import LimitExceeded, Undecided
from certdf.holonomic.closure import reduction
from certdf.holonomic.closure.forms import Algebra, Form, combine, scalar, scale
from certdf.holonomic.closure.sequence_forms import KnownRecurrence, SequenceForms
from certdf.holonomic.closure.series_forms import SeriesForms
from certdf.holonomic.closure.stand_ins import StandIns
from certdf.holonomic.closure.steps import Annihilator, Equal, Step
from certdf.holonomic.expressions import nodes
from certdf.holonomic.expressions.nodes import Node
from certdf.holonomic.expressions.tables import as_integral
from certdf.holonomic.expressions.text import Names, brief
from certdf.holonomic.unrolling.terms import Terms, UndefinedTerm

_MAX_DEPTH = 120
_DIRECT_TERMS = 24


class Workspace:
    def __init__(self, names: Names, reduce_from: int = 5) -> None:
        """Inside closure, a smaller operator is sought for those of at least the order `reduce_from`."""
        self.names = names
        self.terms = Terms(names, lambda node: max([0, *free_indices(self.annihilator(node))]))
        self.sequences = SequenceForms(self)
        self.series = SeriesForms(self)
        self.admitted: dict[Node, None] = {}
        self.steps: list[Step] = []
        self.stand_ins = StandIns(self, reduce_from)
        self._forms: dict[Node, Form] = {}
        self._arguments: set[Node] = set()
        self._annihilators: dict[Node, Operator] = {}

    def show(self, node: Node) -> str:
        return brief(node, self.names)

    def algebra(self, node: Node) -> Algebra:
        return self.sequences.algebra if node.kind == "sequence" else self.series.algebra

    def admit(self, root: Node) -> None:
        """Check that the nodes under `root` exist, with the steps that the verifier needs to see that."""
        if root in self.admitted:
            return
        if root.depth > _MAX_DEPTH:
            raise LimitExceeded(f"the expression is nested {root.depth} deep, past the limit of {_MAX_DEPTH}")
        if isinstance(root, nodes.Function | nodes.Compose):
            self._arguments.update(nodes.walk(root.children[-1]))
        for child in root.children:
            self.admit(child)
        match root:
            case nodes.Generating():
                self.check_defined(root.sequence, root.first)
                known = self.recurrence(self.stand_ins.with_operator(root))
                self._evaluate(root.sequence, root.first, known.valid_from)
            case nodes.RecurrenceDefinition(right=Node() as right):
                self.check_defined(right, root.valid_from)
        if root.kind == "series":
            self.terms.series.low(root)
        self.admitted[root] = None

    def check_defined(self, node: Node, start: int) -> None:
        """Raise at the first index from `start` on where the sequence has no term."""
        try:
            self.form(node)
        except (UndefinedTerm, Undecided):
            self._evaluate(node, start, max(self.sequences.threshold, start + 8))
            raise
        self._evaluate(node, start, self.sequences.threshold)

    def _evaluate(self, node: Node, start: int, last: int) -> None:
        limits.EXCEPTIONAL_INDEX.check(max(last - start, 0))
        for index in range(start, last + 1):
            self.terms.term(node, index)

    def form(self, node: Node) -> Form:
        self.admit(node)
        if node not in self._forms:
            self._forms[node] = self._form(node)
            # Only inside another function does it matter that a logarithm has an algebraic derivative.
            if isinstance(node, nodes.Function) and node in self._arguments and (integral := as_integral(node)):
                self.record_equal(node, integral, 0, self.annihilator(nodes.Add((node, nodes.Negate(integral)))))
        return self._forms[node]

    def _form(self, node: Node) -> Form:
        match node:
            case nodes.Polynomial():
                return scalar(node.value)
            case nodes.Restricted():
                self.sequences.raise_threshold(node.lowest)
                return self.form(node.terms[0])
            case nodes.Add():
                return combine((1, self.form(term)) for term in node.terms)
            case nodes.Negate():
                return scale(self.form(node.operand), -1)
            case nodes.Multiply():
                return reduce(self.algebra(node).multiply, map(self.form, node.children))
            case nodes.Power():
                return self.algebra(node).power(self.form(node.base), node.exponent)
        return self.sequences.form(node) if node.kind == "sequence" else self.series.form(node)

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
        if self.sequences.built_in(node) is None:
            operator = self.annihilator(node)
            self.steps.append(Annihilator(node, operator))
            self._adopt(node, operator)
        return self.sequences.recurrences[node]

    def equation(self, node: Node, least_order: int = 0) -> Operator:
        """An equation that the verifier knows the series to have."""
        self.admit(node)
        if isinstance(node, nodes.DifferentialDefinition) and node.right is None:
            self.series.equations.setdefault(node, node.coefficients)
        if node not in self.series.equations:
            operator = self.annihilator(node)
            self.steps.append(Annihilator(node, operator))
            self._adopt(node, operator)
        if len(self.series.equations[node]) <= least_order:
            self.steps.append(Annihilator(node, operator := (ZERO,) * least_order + (ONE,)))
            self._adopt(node, operator)
        return self.series.equations[node]

    def _adopt(self, node: Node, operator: Operator) -> None:
        if node.kind == "series":
            self.series.equations[node] = operator
            self.terms.series.know_equation(_behind(node), operator)
        else:
            known = self.sequences.recurrences[node] = self.sequences.adopt(operator, self.sequences.threshold)
            self.terms.know_recurrence(_behind(node), known.operator, known.valid_from)

    def reduced(self, root: Node) -> Node:
        """The node itself, now with the smallest operator found. No parent may use it, since its form changes."""
        found = reduction.smallest(self, root, start := self.sequences.threshold)
        self.record_equal(root, found.definition, start, found.operator)
        return root

    def decisive_indices(self, left: Node, right: Node, start: int, operator: Operator) -> list[int]:
        """The indices at which agreement proves equality, when `operator` annihilates the difference."""
        if left.kind == "series":
            low = min(map(self.terms.series.low, (left, right)))
            indices = [index for index in free_indices(operator) if index >= low]
            limits.EXCEPTIONAL_INDEX.check(max(indices, default=0))
            return indices
        self.sequences.raise_threshold(start)
        self.sequences.raise_past(*integer_roots(operator[-1]))
        limits.EXCEPTIONAL_INDEX.check(self.sequences.threshold - start)
        return list(range(start, self.sequences.threshold + len(operator) - 1))

    def record_equal(self, left: Node, right: Node, start: int, operator: Operator) -> None:
        """Record that two nodes are equal. The caller has found `operator` and compared the terms."""
        self._forms[left] = self.form(right)
        self._annihilators.pop(left, None)
        checked = tuple((n, self.value(left, n)) for n in self.decisive_indices(left, right, start, operator))
        self.steps.append(Equal(left, right, start if left.kind == "sequence" else None, operator, checked))
        if isinstance(right, nodes.RecurrenceDefinition) and right.right is None:
            self._adopt(left, self.recurrence(right).operator)
        elif isinstance(right, nodes.DifferentialDefinition) and right.right is None:
            self._adopt(left, right.coefficients)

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
