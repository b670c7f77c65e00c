"""The set phrases of contributors. Each pattern is matched at the start of a clause."""

import re


def _phrase(pattern: str) -> re.Pattern[str]:
    """A space stands for some white space, and ¦ for any or none."""
    return re.compile(pattern.replace(" ", r"\s++").replace("¦", r"\s*+"))


_GF = (
    r"(?i:(?P<egf>e\.?¦g\.?¦f\b\.?|exponential generating function)"
    r"|(?:o\.?)?g\.?¦f\b\.?|(?:ordinary )?generating function)"
)
_NAME = r"(?P<name>[A-Za-z]\d?)(?:¦=¦(?P=name)(?=\())?(?:\((?P<letter>[a-z])\))?"
_CATALAN = r"(?:(?:the )?Catalan (?:numbers|sequence)(?:,?¦\(?A000108\)?)?|A000108(?: \(?(?:the )?Catalan numbers\)?)?)"
_SATISFIES = r"satisf(?:ies|ying)(?: the(?: (?:functional|differential|algebraic))? (?:equation|relation))?"
_ENDS = r"(?=¦(?:[,;:}]|$)| (?:and|with|where)\b)"

SEPARATOR = _phrase(r"[\s,;:}]++|\.(?!\.)|(?i:and|also)\b")
NUMBERING = _phrase(r"\((?:\d{1,2}|[ivx]{1,4})\) (?=[\w(])")
FILLER = _phrase(
    r"(?i:(?:(?:conjectured to be|is) )?[DP]-(?:finite|recursive)(?: with(?= rec))?|(?:linear |homogeneous )?"
    r"recurr?en?ces?(?: (?:relations?|equation))?(?: of order \d+)?"
    r"|conjectur(?:es?|ally|al|ed)(?: \d+(?=:))?|empirical(?:ly)?"
    r"|it (?:appears|seems) that|apparently|asymptotic(?:ally|s)?(?=¦[,:])|equivalently|alternatively|closed form"
    r"|(?:explicit )?formula(?=¦:)|we have(?: the case)?|in Maple notation|in powers of [a-z]\b"
    r"|\d?F\d is the (?:Gauss(?:ian)? )?hypergeometric function)(?![A-Za-z])"
)
WHERE = _phrase(r"(?i:where|here|with|let)\b")
LABEL = _phrase(
    rf"(?i:expansion of )?(?i:the )?{_GF}(?: (?:of|for) (?:a\(n\)|this sequence))?"
    rf"(?:¦:?¦{_NAME}(?=¦:(?!=)| satisf| is\b))?(?:¦:?¦(?:{_SATISFIES}|(?:is given by|is|equals)\b))?¦[:=]?"
)
EXPANSION = _phrase(r"(?i:(?:taylor |series )?expansion of)\b:?")
REVERSION = _phrase(r"(?i:(?:the )?(?:series )?reversion of)\b")
RANGE = _phrase(
    r"(?i:(?:for|if|when) )?(?:all )?(?P<letter>[a-z])¦"
    rf"(?:(?P<sign>>=|>|≥)¦(?P<bound>-?\d{{1,4}}){_ENDS}|=¦(?P<first>\d{{1,4}})¦,(?:¦\d+¦,){{0,4}}¦\.\.\.?)"
)
ALL_INDICES = _phrase(rf"(?i:for) (?:all [a-z](?P<integers> in Z)?|(?:sufficiently )?large [a-z]){_ENDS}")
INITIAL = _phrase(rf"(?:a\(-?\d{{1,4}}\)¦=¦)++(?P<value>-?\d{{1,2000}}+){_ENDS}")
FIRST_TERMS = _phrase(r"starting with \[[-\d,\s]*+\]")
CATALAN_SERIES = (
    _phrase(rf"{_NAME}¦(?:is|denotes|being|=)?¦(?:the )?(?:o\.)?g\.f\.?¦(?:of |for )?{_CATALAN}"),
    _phrase(rf"(?:the )?(?:o\.)?g\.f\.? {_NAME} (?:of|for) {_CATALAN}"),
)
CLASSICAL = _phrase(
    rf"{_NAME}¦(?:=¦A\d{{6}}\([a-z]\)¦)?(?:is|are|denotes|=)¦(?:the |a )?(?:[a-z]-?th )?"
    r"(?P<family>Catalan|Fibonacci|Lucas|[Hh]armonic) numbers?(?:,?¦\(?A\d{6}(?:\([a-z]\))?\)?)?"
)
IS_THE_SERIES = _phrase(rf"{_NAME} is (?:the )?{_GF}{_ENDS}")
SATISFIES = _phrase(rf"{_NAME} {_SATISFIES}")
OF_ANOTHER_ENTRY = _phrase(rf"is (?:the )?{_GF}¦(?:of |for )?(?:{_CATALAN}|A\d{{6}}){_ENDS}")
ASYMPTOTIC = _phrase(r"(?P<left>(?:\||abs\()?a(?:\([a-z]\)|_[a-z])[|)]?(?:¦/¦[a-z]!)?)¦(?:[~∼]|is asymptotic to\b)")
NEXT_CLAIM = _phrase(r"(?:[,;]|\b(?:and|so|or)\b)(?:¦(?:and|so|or)\b){0,2}¦(?=\|?a[(_])")
