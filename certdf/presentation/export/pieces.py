"""Pieces of LaTeX that know their rough size, so that long ones can be set in a form that breaks across lines."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from certdf.language.vocabulary import GREEK

# The most characters in anything that TeX cannot break, such as a fraction. It fits a column of a two-column page.
UNBROKEN = 40

_CONSTANTS = {"Pi": r"\pi", "I": r"\mathrm{i}", "e": r"\mathrm{e}", "oo": r"\infty"}


class Piece(NamedTuple):
    """Mathematics, with its width in characters and whether it is higher than a line."""

    latex: str
    width: int = 1
    tall: bool = False


def join(parts: Iterable[Piece | str], separator: str = " ") -> Piece:
    """The parts in a row. A plain string is a sign."""
    pieces = [Piece(part, 2) if isinstance(part, str) else part for part in parts]
    width = sum(piece.width for piece in pieces)
    return Piece(separator.join(piece.latex for piece in pieces), width, any(piece.tall for piece in pieces))


def listed(items: Iterable[Piece]) -> Piece:
    return join((item._replace(width=item.width + 1) for item in items), r",\certdfBreak ")


def fenced(inner: Piece, opening: str = "(", closing: str = ")") -> Piece:
    left, right = "", ""
    if inner.tall:
        left, right = (r"\left", r"\right") if inner.width <= UNBROKEN // 2 else (r"\biggl", r"\biggr")
    elif "(" in inner.latex:
        left, right = r"\bigl", r"\bigr"
    # Braces keep a short argument such as n + 1 on one line.
    body = f"{{{inner.latex}}}" if inner.width <= UNBROKEN // 3 else inner.latex
    return Piece(f"{left}{opening} {body} {right}{closing}", inner.width + 2, inner.tall)


def number(text: str) -> Piece:
    """An unsigned integer or decimal, digit for digit."""
    mantissa, _, exponent = text.partition("e")
    shown = mantissa
    if len(mantissa) > UNBROKEN // 2:
        whole, point, decimals = mantissa.partition(".")
        groups = [group[::-1] for group in re.findall(r".{1,5}", whole[::-1])][::-1]
        shown = r"\certdfGap ".join(groups) + point + r"\certdfGap ".join(re.findall(r".{1,5}", decimals))
    if not exponent:
        return Piece(shown, len(mantissa))
    return Piece(("" if mantissa == "1" else shown + r" \cdot\nobreak ") + f"10^{{{exponent}}}", len(text) + 2)


def symbol(name: str) -> Piece:
    """A name. Different names look different: `a1` has a subscript, `a_1` keeps its underscore, and `I` is upright."""
    if name in _CONSTANTS:
        return Piece(_CONSTANTS[name])
    stem = name.rstrip("0123456789")
    if "_" in name:
        return Piece(r"\mathit{" + name.replace("_", r"\_") + "}", len(name))
    letter = f"\\{stem}" if stem in GREEK else stem if len(stem) == 1 else f"\\mathit{{{stem}}}"
    return Piece(letter if stem == name else f"{letter}_{{{name[len(stem) :]}}}", len(name))


def typewriter(text: str) -> str:
    """Any text as it stands, free to break. No character of it can act as markup."""
    plain = "".join(c if " " <= c <= "~" else ascii(c)[1:-1] for c in text)
    chunks = re.findall(r"[A-Za-z0-9]{1,8}|.", plain)
    shown = (c if c.isalnum() else r"\space" if c == " " else f"\\symbol{{{ord(c)}}}" for c in chunks)
    return r"\texttt{\upshape " + r"\certdfBreak ".join(shown) + "}"
