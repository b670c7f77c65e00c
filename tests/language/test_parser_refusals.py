"""The parser: what it refuses, and how it says so."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certdf.errors import CertdfError, InputError, LimitExceeded
from certdf.language import error_at, parse_clauses, parse_expression, parse_list


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("1/2n", ".../(2*n) or .../2*n"),
        ("1/n(n+1)", "two ways"),
        ("2^2n", "^(2*n)"),
        ("z^2n", "two ways"),
        ("√2n", "sqrt(2*n)"),
        ("1 2", "two ways"),
        ("n!!", "(n!)!"),
        ("n!=n*(n-1)!", "a! = b"),
        ("x + y + xy", "x*y"),
        ("exp(nz)", "n*z"),
        ("a(n) = na(n-1)", "n*a"),
        ("zDz + 1", "z*Dz"),
        ("sin^2(z)", "sin(...)^2"),
        ("sqrt 2", "sqrt(...)"),
        ("binomial(n)", "binomial(n, k)"),
        ("fibonacci(n+1 = 1", "not closed"),
        ("n + 1)", "closes nothing"),
        ("n +", "the input ends"),
        ("", "the input ends"),
        ("n = x for x > 0", "not the index"),
        ("__import__('os')", "starts with a letter"),
        ("α + 1", "ASCII"),
    ],
)
def test_refusals_give_the_fix_and_the_place(text, says):
    with pytest.raises(InputError) as caught:
        parse_clauses(text)
    assert says in str(caught.value)
    assert str(caught.value).endswith("^")


def test_the_caret_is_under_the_place_in_a_long_line():
    with pytest.raises(InputError) as caught:
        parse_clauses("a(0) = 1\n" + "n + " * 500 + "\x1b[0m" + " + n" * 500)
    message, line, carets = str(caught.value).split("\n")
    assert "line 2" in message and len(line) < 120
    assert line[carets.index("^") :].startswith("\\x1b")


def test_error_at_marks_a_subtree():
    assert str(error_at(parse_expression("1 + exp(z)").terms[1], "no")) == "no\n  1 + exp(z)\n      ^^^^^^"


@pytest.mark.parametrize(
    "text",
    [
        "(" * 5000 + "1" + ")" * 5000,
        "-" * 5000 + "x",
        "x/" * 5000 + "x",
        "2^" * 5000 + "2",
        "exp(" * 99 + "z" + ")" * 99,
    ]
    + ["(" * 50 + "z" + "/z*z/z*z)" * 50, "1e999999999999", " " * 5_000_000],
    ids=range(8),
)
def test_limits(text):
    with pytest.raises(LimitExceeded):
        parse_clauses(text)


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.text(max_size=12) | st.text("nza(y)[]{}'^!*/+-=<>,;._$@D 012e\n²√ₙ", max_size=20))
def test_any_text_is_read_or_refused(text):
    for parse in (parse_clauses, parse_list):
        try:
            assert isinstance(parse(text), tuple)
        except CertdfError as error:
            assert all(line.isprintable() for line in str(error).split("\n"))
