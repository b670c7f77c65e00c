"""The LaTeX style of an export. A formula of a statement has any length and any names, so it must break and escape."""

import re

from certdf.errors import InputError
from certdf.language import parse_expression
from certdf.language.tree import Call, Expression, Name
from certdf.presentation.latex import PREFIXES, UPRIGHT, Piece, Printer, join

_UNBROKEN = 40  # fits a column of a two-column page
DECIMAL = r"[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?"
_ATOM = re.compile(rf"\+/- (?P<tolerance>{DECIMAL})|{DECIMAL}|[A-Za-z][A-Za-z0-9_]*(?P<call>(?='*\())?|\.\.\.")
_SPACED_SIGN = re.compile(r" [-+] |, |(?<=\()\+ ")

# The verifier reserves these names, so a certificate cannot give them another meaning.
_LAID_OUT = (*PREFIXES, "sqrt", "binomial", "hypergeom")


def typeset(text: str, declared: frozenset[str]) -> Piece:
    """`declared` has the names that the certificate defines. Raises `CertdfError` if the text is no formula."""
    return _Formula(declared).read(text)


def symbol(name: str) -> Piece:
    return _Formula(frozenset()).symbol(name)


class _Formula(Printer):
    unbroken = _UNBROKEN
    may_break, gap, integral = r"\certdfBreak", " ", r"\int"
    dot, times = Piece(r"\certdfDot"), Piece(r"\certdfTimes", 0)
    constants = Printer.constants | {"I": r"\mathrm{i}", "e": r"\mathrm{e}"}
    needs_brackets = (*PREFIXES, "factorial", "sqrt")

    def __init__(self, declared: frozenset[str]) -> None:
        self.declared = declared
        self.functions = {name: UPRIGHT[name] for name in UPRIGHT.keys() - declared} | {"Q": r"\mathbb{Q}"}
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

    def fenced(self, inner: Piece, opening: str = "(", closing: str = ")") -> Piece:
        left, right = "", ""
        if inner.tall:
            left, right = (r"\left", r"\right") if inner.width <= _UNBROKEN // 2 else (r"\biggl", r"\biggr")
        elif "(" in inner.latex:
            left, right = r"\bigl", r"\bigr"
        # Braces keep a short argument such as n + 1 on one line.
        body = f"{{{inner.latex}}}" if inner.width <= _UNBROKEN // 3 else inner.latex
        return Piece(f"{left}{opening} {body} {right}{closing}", inner.width + 2, inner.tall)

    def special(self, tree: Expression, small: bool) -> Piece | None:
        match tree, self.spelling(tree):
            case Call(_, (argument,)), "abs" if "abs" not in self.declared:
                return self.fenced(self.listed([self.piece(argument, small)]), r"\lvert", r"\rvert")
            case Name(_, 0), "...":
                return Piece(r"\cdots", 3)
            case Name(_, 0), spelling if spelling.startswith("+/- "):
                return join([r"\certdfPlusMinus", _number(spelling[4:])])
            case Name(_, 0), spelling if spelling[0].isdigit():
                return _number(spelling)
            case Name(_, 0), name if name[0] == "D" and name[1:] in self.declared and name not in self.declared:
                return Piece(f"D_{{{self.symbol(name[1:]).latex}}}", 2)
        return None


def _number(text: str) -> Piece:
    """An unsigned integer or decimal, digit for digit."""
    mantissa, _, exponent = text.partition("e")
    shown = mantissa
    if len(mantissa) > _UNBROKEN // 2:
        whole, point, decimals = mantissa.partition(".")
        groups = [group[::-1] for group in re.findall(r".{1,5}", whole[::-1])][::-1]
        shown = r"\certdfGap ".join(groups) + point + r"\certdfGap ".join(re.findall(r".{1,5}", decimals))
    if not exponent:
        return Piece(shown, len(mantissa))
    return Piece(("" if mantissa == "1" else shown + r" \cdot\nobreak ") + f"10^{{{exponent}}}", len(text) + 2)


def typewriter(text: str) -> str:
    """Any text as it stands, free to break. No character of it can act as markup."""
    plain = "".join(c if " " <= c <= "~" else ascii(c)[1:-1] for c in text)
    chunks = re.findall(r"[A-Za-z0-9]{1,8}|.", plain)
    shown = (c if c.isalnum() else r"\space" if c == " " else f"\\symbol{{{ord(c)}}}" for c in chunks)
    return r"\texttt{\upshape " + r"\certdfBreak ".join(shown) + "}"
