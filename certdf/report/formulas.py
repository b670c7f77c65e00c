"""An asymptotic expansion as a mathematician writes it: in the input language, in SymPy and in LaTeX."""

from typing import Any, NamedTuple

from flint import ctx

from certdf import language
from certdf.algebra.numbers import Algebraic
from certdf.asymptotic.expansion import Expansion
from certdf.language.traversal import free_names, map_children
from certdf.language.tree import Expression, Name, Number
from certdf.report import notation
from certdf.report.names import Names, Sentence
from certdf.report.real_form import RealForm, claimed_digits, precision
from certdf.report.trees import ZERO, call, total

_FEWEST_DIGITS = 10
_LATEX_SIGNS = {" = ": " = ", "...": r"\ldots", "|": "|", " <= ": r" \le "}


class _Written(NamedTuple):
    terms: Expression
    error: Expression
    names: Names

    def sentences(self) -> list[Sentence]:
        return self.names.sentences(free_names(self.terms, self.error))


def _written(expansion: Expansion, index: str) -> _Written:
    """The terms and the error together, so that they always agree on names."""
    with ctx.workprec(precision(expansion)):
        form = RealForm(expansion, index, Names(index))
        return _Written(form.kept_terms(), form.error_scale(), form.names)


def formula(expansion: Expansion, index: str = "n") -> str:
    """The kept terms in real form. Each decimal is right to one unit of its last digit."""
    return notation.text(_written(expansion, index).terms)


def error_scale(expansion: Expansion, index: str = "n") -> str:
    """The function whose multiple `expansion.bound` bounds the error."""
    return notation.text(_written(expansion, index).error)


def notes(expansion: Expansion, index: str = "n") -> list[str]:
    """One line for each name in `formula` and `error_scale`."""
    sentences = _written(expansion, index).sentences()
    return ["".join(part if isinstance(part, str) else notation.text(part) for part in line) for line in sentences]


def leading_formula(expansion: Expansion, index: str = "n") -> str:
    """The terms of the largest size, without names. A constant that may vanish is a decimal such as 0e-30."""
    with ctx.workprec(precision(expansion)):
        names = Names(index, digits=max(claimed_digits(expansion), _FEWEST_DIGITS))
        return notation.text(RealForm(expansion, index, names).leading_terms())


def latex(expansion: Expansion, index: str = "n") -> str:
    """The kept terms, the O term and the notes, for math mode."""
    written = _written(expansion, index)
    whole = total((written.terms, ZERO if written.error == ZERO else call("O", written.error)))
    lines = [
        "".join(
            _LATEX_SIGNS.get(part, f"\\text{{{part}}}") if isinstance(part, str) else notation.latex(part)
            for part in line
        )
        for line in written.sentences()
    ]
    return ",\\quad ".join([notation.latex(whole), *lines])


def to_sympy(expansion: Expansion, index: str = "n") -> Any:
    """The kept terms. Only the index, and constants that may vanish, are left as symbols."""
    import sympy

    written = _written(expansion, index)
    values: dict[Any, Any] = {}

    def without_decimals(tree: Expression) -> Expression:
        if isinstance(tree, Number) and tree.last_digit is not None:
            placeholder = f"_{len(values)}"
            digits = len(str((tree.value / tree.last_digit).p))
            values[sympy.Symbol(placeholder)] = sympy.Float(notation.text(tree), digits)
            return Name(placeholder)
        return map_children(tree, without_decimals)

    skeleton, used = language.to_sympy(without_decimals(written.terms)), free_names(written.terms)
    for (number, aspect), name in written.names.numbers.items():
        if name.name in used:
            root = _sympy_root(sympy, number)
            part = sympy.Abs if aspect == "modulus" else sympy.arg
            values[sympy.Symbol(name.name)] = root if aspect == "value" else part(root, evaluate=False)
    return skeleton.xreplace(values)


def _sympy_root(sympy: Any, number: Algebraic) -> Any:
    equation = sympy.Poly([int(c) for c in reversed(number.coefficients)], sympy.Symbol("z"))
    re, im = number.near()
    guess = sympy.Rational(re) + sympy.I * sympy.Rational(im)

    def distance(root: Any) -> Any:
        factor, bare = root.as_coeff_Mul()
        return abs((factor * bare.eval_approx(len(re) + len(im) + 5) - guess).expand())

    return min(
        equation.real_roots(radicals=False) if number.ball().imag.is_zero() else equation.all_roots(radicals=False),
        key=distance,
    )
