"""One formula of a verified statement as LaTeX, with nothing simplified or reordered.

Unlike the short formulas of `report.notation`, these have any length and any names, so they must break and escape.
"""

import re

from certdf.errors import InputError
from certdf.language import parse_expression
from certdf.language.tree import Add, Call, Divide, Expression, Multiply, Name, Negate, Power, Vector
from certdf.presentation.export.pieces import UNBROKEN, Piece, fenced, join, listed, number, symbol

_NUMBER = r"[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?"
_ATOM = re.compile(rf"\+/- (?P<tolerance>{_NUMBER})|{_NUMBER}|[A-Za-z][A-Za-z0-9_]*(?P<call>(?='*\())?|\.\.\.")
_SPACED_SIGN = re.compile(r" [-+] |, |(?<=\()\+ ")

# The verifier reserves these names, so a certificate cannot give them another meaning.
_PREFIXES = ("sum", "integral", "diff", "coefficient")
_LAID_OUT = (*_PREFIXES, "sqrt", "binomial", "hypergeom")
_UPRIGHT = """fibonacci lucas catalan harmonic hermite legendre laguerre chebyshev_t chebyshev_u pochhammer exp log
    sin cos sinh cosh besselj subs interlace lambertw root"""
_FUNCTIONS = {
    **{name: r"\operatorname{" + name.replace("_", r"\_") + "}" for name in (*_UPRIGHT.split(), *_LAID_OUT)},
    **{name: rf"\operatorname{{arc{name[1:]}}}" for name in ("asin", "acos", "atan", "asinh", "atanh")},
    "Gamma": r"\Gamma",
    "Q": r"\mathbb{Q}",
}


def typeset(text: str, declared: frozenset[str]) -> Piece:
    """`declared` has the names that the certificate defines. Raises `CertdfError` if the text is no formula."""
    return _Formula(declared).read(text)


class _Formula:
    def __init__(self, declared: frozenset[str]) -> None:
        self.declared = declared
        self.atoms: dict[str, str] = {}
        self.called: set[str] = set()

    def read(self, text: str) -> Piece:
        masked = _ATOM.sub(self._mask, text)
        if re.search(r"[^\w()\[\]*/^!'-]", _SPACED_SIGN.sub("", masked)):
            raise InputError("this is no formula")
        return self.piece(parse_expression(masked, self.called))

    def _mask(self, found: re.Match[str]) -> str:
        """Hide names and numbers from the parser, which would read `E` as e, and `a_1` as a(1), and expand 1e99999."""
        if found[0] in _LAID_OUT:
            return found[0]
        mask = f"v{len(self.atoms)}"
        self.atoms[mask] = found[0]
        if found["call"] is not None:
            self.called.add(mask)
        return f"+ {mask}" if found["tolerance"] else mask

    def spelling(self, tree: Expression) -> str:
        return self.atoms.get(tree.name, tree.name) if isinstance(tree, Name | Call) else ""

    def atom(self, spelling: str) -> Piece:
        if spelling.startswith("+/- "):
            return join([r"\certdfPlusMinus", number(spelling[4:])])
        if spelling == "...":
            return Piece(r"\cdots", 3)
        if spelling[0] == "D" and spelling[1:] in self.declared and spelling not in self.declared:
            return Piece(f"D_{{{symbol(spelling[1:]).latex}}}", 2)
        return number(spelling) if spelling[0].isdigit() else symbol(spelling)

    def piece(self, tree: Expression, small: bool = False) -> Piece:
        """`small` is for exponents and limits, where a fraction is written with a slash."""
        match tree:
            case Name(_, primes):
                return _primed(self.atom(self.spelling(tree)), primes)
            case Call():
                return self.call(tree, small)
            case Add((first, *rest)):
                parts: list[Piece | str] = [self.within(first, small, Add)]
                for term in rest:
                    signed = isinstance(term, Negate) or self.spelling(term).startswith("+/-")
                    parts += [*([] if signed else ["+"]), self.within(term, small, Add)]
                return join(parts)
            case Negate(operand):
                return join(["-", self.within(operand, small, Add, Negate)])
            case Multiply(factors):
                return self.product(factors, small)
            case Divide(Negate(above), below):
                return self.piece(Negate(Divide(above, below)), small)
            case Divide(Multiply((*first, last)), below) if self.spelling(last) == "1":
                return self.product((*first, Divide(last, below)), small)
            case Divide(above, below):
                return self.fraction(above, below, small)
            case Power(base, exponent):
                raised, lower = self.piece(exponent, small=True), self.base(base, small)
                if raised.width > UNBROKEN:
                    return join([lower, r"\mathbin{\mbox{\textasciicircum}}", fenced(self.piece(exponent))])
                return Piece(f"{lower.latex}^{{{raised.latex}}}", lower.width + raised.width * 2 // 3 + 1, lower.tall)
            case Vector(items):
                return fenced(listed(self.piece(item, small) for item in items), "[", "]")
        raise InputError("this is no formula")

    def within(self, tree: Expression, small: bool, *bracketed: type) -> Piece:
        piece = self.piece(tree, small)
        return fenced(piece) if isinstance(tree, bracketed) else piece

    def base(self, tree: Expression, small: bool) -> Piece:
        """An operand that must be one unit, as before an exponent or a factorial sign."""
        piece, spelling = self.piece(tree, small), self.spelling(tree)
        if isinstance(tree, Name):
            is_unit = not tree.primes and not re.match(r"[0-9.]+e|\+", spelling)
        else:
            is_unit = isinstance(tree, Call) and spelling not in (*_PREFIXES, "factorial", "sqrt")
        return piece if is_unit else fenced(piece)

    def reaches_right(self, tree: Expression) -> bool:
        """Whether the tree ends in a sign such as Σ, which would take in a factor that follows."""
        if isinstance(tree, Multiply | Negate):
            return self.reaches_right(tree.factors[-1] if isinstance(tree, Multiply) else tree.operand)
        return self.spelling(tree) in _PREFIXES

    def product(self, factors: tuple[Expression, ...], small: bool) -> Piece:
        parts: list[Piece] = []
        for position, factor in enumerate(factors):
            piece, followed = self.piece(factor, small), position + 1 < len(factors)
            if (
                isinstance(factor, Add)
                or (position and piece.latex.startswith("-"))
                or (followed and self.reaches_right(factor))
                or (followed and small and isinstance(factor, Divide))
            ):
                piece = fenced(piece)
            if position:
                # Without a dot, 2*3 would be 23, 2*(1/3) a mixed number, and y*(1 + z) a value of y.
                opens = re.match(r"(\\left|\\bigg?l)?\(", piece.latex)
                before = self.spelling(factors[position - 1]) if isinstance(factors[position - 1], Name) else ""
                dotted = re.match(r"[0-9]|\\frac", piece.latex) or (opens and before[:1].isalpha())
                parts.append(Piece(r"\certdfDot") if dotted else Piece(r"\certdfTimes", 0))
            parts.append(piece)
        return join(parts)

    def fraction(self, above: Expression, below: Expression, small: bool) -> Piece:
        top, bottom = self.piece(above, small), self.piece(below, small)
        if not small and max(top.width, bottom.width) <= UNBROKEN - 8:  # it may stand in brackets, with a sign
            return Piece(f"\\frac{{{top.latex}}}{{{bottom.latex}}}", max(top.width, bottom.width) + 1, True)
        if isinstance(above, Add) or self.reaches_right(above):
            top = fenced(top)
        if isinstance(below, Add | Negate | Multiply | Divide) or self.reaches_right(below) or r"\cdot" in bottom.latex:
            bottom = fenced(bottom)
        slashed = join([top, Piece(r"/\certdfBreak"), bottom])
        return slashed if small else fenced(slashed)

    def call(self, tree: Call, small: bool) -> Piece:
        name = self.spelling(tree)
        if name == "factorial" and tree.name == name:
            return join([self.base(tree.arguments[0], small), Piece("!")], "")
        if name in _PREFIXES:
            return self.prefixed(name, tree.arguments, small)
        arguments = [self.piece(argument, small) for argument in tree.arguments]
        inner = listed(arguments)
        match name, arguments:
            case "abs", [_] if name not in self.declared:
                return fenced(inner, r"\lvert", r"\rvert")
            case "sqrt", [_] if inner.width <= UNBROKEN:
                return Piece(f"\\sqrt{{{inner.latex}}}", inner.width + 2, inner.tall)
            case "binomial", [top, bottom] if inner.width <= UNBROKEN:
                return Piece(f"\\binom{{{top.latex}}}{{{bottom.latex}}}", max(top.width, bottom.width) + 3, True)
            case "hypergeom", [upper, lower, argument]:
                p, q = (len(vector.items) for vector in tree.arguments if isinstance(vector, Vector))
                inner = join([upper, lower, argument], r";\certdfBreak ")
                return join([Piece(f"{{}}_{{{p}}}F_{{{q}}}", 3), fenced(inner)])
        head = Piece(_FUNCTIONS[name], len(name)) if name in _FUNCTIONS else symbol(name)
        return join([_primed(head, tree.primes), fenced(inner)], "")

    def prefixed(self, name: str, arguments: tuple[Expression, ...], small: bool) -> Piece:
        """A sum, integral, derivative or coefficient, as a sign before its operand."""
        operand, *rest = arguments
        scripts = [self.piece(argument, small=True) for argument in rest]
        width = max(script.width for script in scripts)
        bracketed = (Add, Negate) if name in ("sum", "integral") else (Add, Negate, Multiply)
        body = self.within(operand, small, *bracketed)
        match name if width <= UNBROKEN else "", [script.latex for script in scripts]:
            case "sum", [index, first, last]:
                return join([Piece(f"\\sum_{{{index}={first}}}^{{{last}}}", width + 2, True), body])
            case "integral", [z]:
                return join([Piece(r"\int", 2, True), body, Piece(rf"\,\mathrm{{d}}{z}", 2)])
            case "diff", [z]:
                return join([Piece(rf"\frac{{\mathrm{{d}}}}{{\mathrm{{d}}{z}}}", 3, True), body])
            case "diff", [z, order]:
                sign = rf"\frac{{\mathrm{{d}}^{{{order}}}}}{{\mathrm{{d}}{z}^{{{order}}}}}"
                return join([Piece(sign, width + 3, True), body])
            case "coefficient", [z, index]:
                return join([Piece(f"[{z}^{{{index}}}]\\,", width + 3), body])
        return join([Piece(_FUNCTIONS[name], len(name)), fenced(listed([body, *map(self.piece, rest)]))], "")


def _primed(piece: Piece, primes: int) -> Piece:
    marks = "'" * primes if primes < 4 else f"^{{({primes})}}"
    return Piece(piece.latex + marks, piece.width + min(primes, 3))
