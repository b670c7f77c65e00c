"""The form of a term on a region (spec/multivariate.md, Reading)."""

from collections.abc import Iterator

from ..kernel.budget import SHIFT
from ..kernel.ring import ONE, Fraction, is_written
from . import costs
from .divisors import is_never_zero
from .forms import Algebra, Atom, Form, Monomial
from .gammas import gamma_form
from .regions import Linear, Region, Substitution, composed, replaced
from .terms import Term
from .values import derivative

GAMMA_PRODUCTS = ("binomial", "pochhammer", "factorial", "reciprocal_factorial", "catalan", "gamma_ratio")


def arguments_of(body: Term, at: Substitution, bound: int | None = None) -> tuple[tuple[int, Linear], ...]:
    return tuple((variable, at[variable]) for variable in sorted(body.variables) if variable != bound)


def inside(term: Term, at: Substitution, k: Linear) -> Substitution:
    """The substitution for the body of a sum, with k for its variable."""
    inner = composed(term["arguments"], at)
    return inner if term["variable"] is None else replaced(inner, term["variable"], k)


class Reader:
    """Each form that it returns stands for its term on the whole region. A term that no row covers is an atom."""

    def __init__(self, algebra: Algebra, region: Region) -> None:
        self.algebra, self.space, self.region = algebra, algebra.space, region
        # The forms that lemmas have given to atoms.
        self.rewritten: dict[Atom, Form] = {}

    def atom(self, atom: Atom) -> Form:
        return self.rewritten[atom] if atom in self.rewritten else self.algebra.factor(atom)

    def read(self, term: Term, at: Substitution) -> Form:
        costs.step(self.space.budget)
        form = self.by_the_table(term, at)
        return self.atom(Atom("term", term, None, arguments_of(term, at), ())) if form is None else form

    def by_the_table(self, term: Term, at: Substitution) -> Form | None:
        algebra = self.algebra
        match term.op:
            case "polynomial":
                return algebra.constant(self.space.polynomial_at(term["value"], at))
            case "add":
                return algebra.total(self.read(child, at) for child in term.children)
            case "negate":
                return algebra.scaled(self.read(term["operand"], at), -ONE)
            case "multiply":
                return algebra.product(self.read(child, at) for child in term.children)
            case "divide":
                inverse = self.reciprocal(term["denominator"], at)
                return None if inverse is None else algebra.times(self.read(term["numerator"], at), inverse)
            case "power":
                return self.power(term["base"], term["exponent"], at)
            case "exponential":
                return algebra.exponential(term["base"], term["index"].at(at))
            case "sequence":
                return self.member(term, term["index"].at(at))
            case "harmonic":
                return self.read(term["sum"], at)
            case "sum":
                return self.sum(term, at)
            case "floor":
                return self.floor(term, at)
            case "coefficient":
                arguments = arguments_of(term["body"], composed(term["arguments"], at))
                return self.atom(Atom("coefficient", term["body"], term["letter"], arguments, (term["index"].at(at),)))
            case "derivative":
                return algebra.total(self.derivatives(self.read(term["body"], at), term["letter"]))
        return self.gamma_product(term, at)

    def power(self, base: Term, exponent: int, at: Substitution) -> Form | None:
        form = self.read(base, at) if exponent >= 0 else self.reciprocal(base, at)
        return None if form is None else self.algebra.power(form, abs(exponent))

    def reciprocal(self, term: Term, at: Substitution) -> Form | None:
        """The form of 1/term, if the term is shown to be 0 nowhere on the region."""
        algebra = self.algebra
        costs.step(self.space.budget)
        match term.op:
            case "polynomial":
                value = self.space.polynomial_at(term["value"], at)
                return algebra.constant(1 / value) if is_never_zero(self.space, value.numerator, self.region) else None
            case "exponential":
                return algebra.exponential(term["base"], term["index"].at(at).times(-1))
            case "power" if term["exponent"] > 0:
                return self.power(term["base"], -term["exponent"], at)
            case "negate" | "multiply":
                factors = [self.reciprocal(child, at) for child in term.children]
                if any(factor is None for factor in factors):
                    return None
                return algebra.scaled(algebra.product(filter(None, factors)), -ONE if term.op == "negate" else ONE)
        return gamma_form(algebra, term, at, self.region, -1) if term.op in GAMMA_PRODUCTS else None

    def gamma_product(self, term: Term, at: Substitution) -> Form | None:
        ring, m = self.space.ring, term["index"].at(at)
        if term.op == "binomial" and self.region.implies(m.opposite()):
            return {}
        if "top" in term.keys and m.is_constant() and m.offset >= 0:
            top, product = (
                self.space.polynomial_at(term["top"], at),
                ring.binomial if term.op == "binomial" else ring.rising,
            )
            costs.rising(ring, top.numerator, m.offset)
            return self.algebra.constant(product(top, m.offset))
        return gamma_form(self.algebra, term, at, self.region, 1)

    def member(self, term: Term, index: Linear) -> Form:
        if index.is_constant():
            return self.algebra.constant(term["sequence"].term(index.offset))
        return self.atom(Atom("sequence", term["sequence"], None, (), (index,)))

    def sum(self, term: Term, at: Substitution) -> Form:
        lower, upper = term["lower"].at(at), term["upper"].at(at)
        last = upper.minus(lower)
        if self.region.implies(last.opposite()):
            return {}
        if last.is_constant():
            self.space.budget.check(SHIFT, last.offset)
            indices = map(lower.moved, range(last.offset + 1))
            return self.algebra.total(self.read(term["body"], inside(term, at, k)) for k in indices)
        arguments = arguments_of(term["body"], inside(term, at, lower), term["variable"])
        return self.atom(Atom("sum", term["body"], term["variable"], arguments, (lower, upper)))

    def floor(self, term: Term, at: Substitution) -> Form | None:
        index, divisor = term["index"].at(at), term["divisor"]
        if any(slope % divisor for slope in index.slopes):
            return None
        rounded = Linear(tuple(slope // divisor for slope in index.slopes), index.offset // divisor)
        return self.read(term["body"], replaced(at, term["variable"], rounded))

    def derivatives(self, form: Form, letter: int) -> Iterator[Form]:
        """The summands of Leibniz's rule. No Gamma and no sequence has a letter."""
        algebra, position = self.algebra, self.space.letter_positions[letter]
        for monomial, weight in form.items():
            slope = derivative(weight, position) + weight * self.logarithmic_derivative(monomial, position)
            yield {monomial: slope} if is_written(slope) else {}
            for atom, exponent in monomial.factors:
                if isinstance(atom, Atom) and has_letter(atom, letter):
                    others = algebra.times({monomial: weight * exponent}, algebra.factor(atom, -1))
                    yield algebra.times(others, self.atom(atom._replace(body=atom.body.derivative(letter))))

    def logarithmic_derivative(self, monomial: Monomial, position: int) -> Fraction:
        """That of its powers b^x, which is Σ x·b'/b."""
        bases = (self.algebra.bases[base] for base in monomial.bases)
        pairs = zip(self.space.symbols, bases, strict=True)
        return self.space.ring.combine((x, derivative(base, position) / base) for x, base in pairs)


def has_letter(atom: Atom, letter: int) -> bool:
    if atom.kind == "sequence" or (atom.kind == "coefficient" and atom.bound == letter):
        return False
    return letter in atom.body.letters
