"""Single terms and indices: their exact values, or the reason why they have none."""

import numbers
import re
from collections.abc import Sequence
from itertools import pairwise

from flint import fmpq, fmpz

from certdf import limits
from certdf.errors import CertdfError, InputError, Undecided
from certdf.language import is_sympy, parse_expression
from certdf.language.diagnostics import shortened
from certdf.language.traversal import free_names, literal_integer, subtrees
from certdf.language.tree import Call, Name, Power
from certdf.language.vocabulary import CONSTANTS, FUNCTIONS

Line = tuple[int, str]  # the number from 1, and the text

SEPARATOR_FIX = "write integers without separators and other numbers as fractions"
MISSING = re.compile(r"nan|n/?a|<na>|null|none|nil|missing|undefined|inf(inity)?|true|false|-+|\?+|", re.IGNORECASE)
SPREADSHEET_ERROR = re.compile(r"#(N/A\b|NV\b|[A-Z/0]{3,10}[!?])")
GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([, .'\u2019_\u2009\u202f][0-9]{3})++")

_ONLY_RATIONAL = "is no integer or fraction, and `guess` takes only those; divide the constant out, or split the terms"
_EXACT_FLOATS = 2**53
_NUMBER = re.compile(r"([+-]?)([0-9]++)(?:/([0-9]++)|(\.0*+))?")
_DECIMAL = re.compile(r"[+-]?[0-9]*+([ .,'\u2019_\u2009\u202f][0-9]++)++")
_SCIENTIFIC = re.compile(r"[+-]?[0-9.,]++[eE][+-]?[0-9]+")
_SPELLINGS = {
    **dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\ufe63\uff0d", "-"),
    **dict.fromkeys("\xa0\u2002\u2003\u2007\u3000\f\v", " "),
    **dict.fromkeys("\u201c\u201d\u201e", '"'),
    **dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060", ""),
    **dict.fromkeys("\u2028\u2029\x85", "\n"),
    **{chr(0xFF10 + digit): str(digit) for digit in range(10)},
    "\u2026": "...",
    "\u2044": "/",
    "\uff0c": ",",
}
_SPELLED = re.compile(f"[{''.join(_SPELLINGS)}]")


def plain_characters(text: str) -> str:
    """The text with typographic signs and blanks in ASCII. Thin spaces stay, since they mark thousands."""
    if "\xa0" in text and re.search("[0-9] [-0-9]", text):  # blanks part the terms, so the other space groups digits
        text = re.sub("(?<=[0-9])\xa0(?=[0-9]{3}(?![0-9]))", "\u202f", text)
    return _SPELLED.sub(lambda match: _SPELLINGS[match[0]], text)


def refusal(place: str, value: str, problem: str) -> InputError:
    return InputError(f"{place}: '{shortened(value)}' {problem}")


def unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1].strip() if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'" else text


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def written_value(text: str, place: str) -> fmpq:
    match = _NUMBER.fullmatch(text)
    if match is None or (match[4] == ".000" and GROUPED.fullmatch(text)):
        raise _not_a_number(text, place)
    sign, digits, below, point = match.groups()
    limits.BITS.check(len(text) * 10 // 3)
    numerator, denominator = fmpz(digits), fmpz(below or 1)
    if denominator == 0:
        raise refusal(place, text, "divides by zero; correct the term")
    if point and numerator >= _EXACT_FLOATS:
        raise refusal(place, text, "may be a rounded float; export the term as an exact integer")
    return fmpq(-numerator if sign == "-" else numerator, denominator)


def _is_constant_formula(text: str) -> bool:
    """Whether it is a well-formed number with a function, a root or a named constant in it."""
    try:
        tree = parse_expression(text)
    except CertdfError:
        return False
    parts = list(subtrees(tree))
    calls = {part.name for part in parts if isinstance(part, Call)}
    has_root = any(isinstance(part, Power) and literal_integer(part.exponent) is None for part in parts)
    has_name = any(isinstance(part, Name) for part in parts)
    return free_names(tree) <= CONSTANTS - {"oo"} and calls <= FUNCTIONS and bool(calls or has_root or has_name)


def _not_a_number(text: str, place: str) -> CertdfError:
    if not text:
        return InputError(f"{place}: a term is missing; fill it in, or end the data before it")
    if MISSING.fullmatch(text) or SPREADSHEET_ERROR.match(text):
        return refusal(place, text, "stands for a missing term; fill it in, or end the data before it")
    if "..." in text:
        return refusal(place, text, "leaves terms out; fill them in, or end the data before it")
    if _SCIENTIFIC.fullmatch(text):
        return refusal(place, text, "may have been rounded by a spreadsheet; export all the digits, as text")
    if re.fullmatch(r"[+-]?[0-9]*+\.[0-9]++", text) and not GROUPED.fullmatch(text):
        return refusal(place, text, "is a decimal, which may be rounded; write it as an exact fraction")
    if _DECIMAL.fullmatch(text):
        return refusal(place, text, f"may hold a thousands separator or a decimal mark; {SEPARATOR_FIX}")
    if _is_constant_formula(text):
        return Undecided(f"{place}: '{shortened(text)}' {_ONLY_RATIONAL}")
    return refusal(place, text, "is not an integer or a fraction; correct it, or start a comment with #")


def exact_value(value: object, place: str) -> fmpq:
    if isinstance(value, str):
        return written_value(plain_characters(value).strip(), place)
    if isinstance(value, fmpz | fmpq):
        return fmpq(value)
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return fmpq(int(value.numerator), int(value.denominator))
    if isinstance(value, float):
        if value.is_integer() and abs(value) < _EXACT_FLOATS:
            return fmpq(int(value))
        raise refusal(place, str(value), "is a float that may be rounded; give an int or a Fraction")
    if is_sympy(value) and not isinstance(value, list | tuple) and _is_constant_formula(str(value)):
        raise Undecided(f"{place}: '{shortened(str(value))}' {_ONLY_RATIONAL}")
    raise InputError(f"{place}: expected an integer or a fraction, not {type(value).__name__}")


def as_index(value: fmpq, place: str) -> int:
    if value.q != 1:
        raise refusal(place, str(value), "is not an integer, so it cannot be an index")
    limits.FAR_INDEX.check(int(value.p))
    return int(value.p)


def written_index(text: str, place: str) -> int:
    if not text:
        raise InputError(f"{place}: the index is missing; fill it in")
    return as_index(written_value(text, place), place)


def first_of_consecutive(indices: Sequence[tuple[str, int]]) -> int:
    """The first of some indices, each given with its place, that must rise by one."""
    for (_, before), (place, index) in pairwise(indices):
        if index == before:
            raise InputError(f"{place}: the index {index} is repeated; keep one term for each index")
        if index < before:
            raise InputError(f"{place}: the index {index} follows {before}; sort the terms by rising index")
        if index > before + 1:
            raise InputError(f"{place}: the index jumps from {before} to {index}; fill the gap, or end the data there")
    return indices[0][1]
