import csv
import itertools
from fractions import Fraction

import pytest
from flint import fmpq, fmpz
from hypothesis import given, settings
from hypothesis import strategies as st

from certdf.errors import CertdfError, InputError, LimitExceeded
from certdf.files import read_text
from certdf.guessing.data import Data, read_terms

TERMS = [1, -1, 2, 132, 1430]
LIST = "1, -1, 2, 132, 1430"


def rows(form, first=0):
    return "".join(form.format(n=n, a=a, row=n - first) + "\n" for n, a in enumerate(TERMS, first))


@pytest.mark.parametrize(
    ("first", "text"),
    [
        (0, LIST),
        (0, "1,-1,2,132,1430,"),
        (0, "1 -1 2 132 1430 ..."),
        (0, "1; -1; 2; 132; 1430."),
        (0, "+1,\xa0\u22121, 4 / 2, 132.0, 1430, \u2026"),
        (0, f"a := [{LIST}];"),
        (0, f"A000108: {LIST}"),
        (0, "A000108 ,1,-1,2,132,1430,"),
        (0, "Out[3]= {1, -1, 2, 132, 14\\\n>    30}"),
        (0, f"array([{LIST}])"),
        (0, f"({LIST}, ...)"),
        (0, '[\n  "1",\n  "-1",\n  2,\n  132,\n  1430\n]'),
        (0, "Signed numbers, first 5 terms\n1, -1, 2,\n132, 1430"),
        (0, rows("{a},")),
        (1, "```csv\n" + rows("{n},{a}", 1) + "```"),
        (0, "a(n)\n" + rows('"{a}"') + "...\n"),
        (2, "# offset: 2\n" + rows("{a}  # a term")),
        (1, "%I A000001\n%S A000001 1,-1,2,\n%T A000001 132,1430\n%N A000001 2, 3\n%O A000001 1,3"),
        (0, "%S A000001 1,1,2,132,1430\n%V A000001 1,-1,2,132,1430"),
        (-2, "# b-file\n\n" + rows("{n} {a}", -2)),
        (3, rows("  {n}\t{a}", 3).replace("\n", "\r\n\r\n")),
        (1, rows("{n},{a},", 1)),
        (1, "My table,\n,\nn,a(n)\n" + rows("{n},{a}", 1) + ",\n"),
        (1, "sep=;\n// exported\n;n;;value\n" + rows(';"{n}";;"{a}"', 1)),
        (4, ",n,a\n" + rows("{row},{n},{a}", 4)),
        (0, ",0\n" + rows("{n},{a}")),
        (4, "a,note,n\n" + rows('{a},"fine, checked",{n}', 4)),
        (1, "| n | a |\n|---|---|\n" + rows("| {n} | {a} |", 1)),
        (3, rows("a({n}) = {a}", 3)),
        (1, rows("u[{n}] := {a};", 1).replace("\n", " ")),
    ],
)
def test_written_forms(first, text):
    assert read_terms(text) == Data(first, TERMS)
    assert read_terms(text, offset=7) == Data(7, TERMS)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no terms"),
        ("n,a\n", "line 1.*no terms"),
        ("n,a\n0,\n1,", "no terms"),
        ("n\n1\n2\n3", "indices but no terms"),
        ("1 42 1\xa0430", "thousands"),
        ("1\t42\t1 430", "'1 430'"),
        ("a(n) = 1\n1\n2", "line 1.*damaged"),
        ("1,234", "one number"),
        ("1, 42, 1,430, 4,862", "'1,430'"),
        ("1, 42, 1 430, 5", "'1 430'"),
        ("1 42 1,430 5", "'1,430'"),
        ("1 10 100 1 000", "'1 000'"),
        ("1 42 1\u202f430", "thousands"),
        ("1,5; 2,5; 3", "one number"),
        ("1\n42\n1,430", "line 3: '1,430'.*thousands"),
        ("1\n42\n1 430", "line 3: '1 430'.*thousands"),
        ("1\n42\n1.000", "line 3: '1.000'.*thousands"),
        ("1,100\n2,200\n3,300", "thousands"),
        ('n,a\n0,1\n1,"1,430"', "line 3.*thousands"),
        ("n,a\n0,1\n1,1,430", "line 3.*thousands"),
        ("1, 0.5, 2", "'0.5'.*fraction"),
        ("1\n1.2E+15", "line 2.*rounded"),
        ("1\n9007199254740992.0", "line 2.*rounded"),
        ("1 1\n2 5\n14 42\n132 429", "--column"),
        ("n,a,b\n0,1,2\n1,3,4", r"2 \('a'\), 3 \('b'\) with --column"),
        ("0 1\n1 1\n2 2\n4 14", "line 4.*jumps from 2 to 4"),
        ("n,a\n0,1\n0,1", "line 3.*repeated"),
        ("a(1) = 1\nb(2) = 1", "line 2"),
        ("1, 2, ..., 9", "leaves terms out"),
        ("1\n2\nlater\n5", "line 3: 'later'"),
        ("1, 2,, 4", "lacks a term"),
        ("n,a\n0,1\n1,\n2,2", "line 3.*missing"),
        ("0 1\n1\n2 2", "line 2.*missing"),
        ("1\n#N/A\n3", "line 2.*spreadsheet"),
        ('1\n""\n3', "line 2.*missing"),
        ("l\n1\n2", "line 1.*damaged"),
        ("NaN\n1\n2", "line 1.*damaged"),
        ("O 1\n1 1\n2 2", "line 1.*damaged"),
        ("count: 2\n1\n2", "line 1.*damaged"),
        ("0,x\n1,y\n2,z", "line 1: 'x'"),
        ("[1, 2, 13", "close the list"),
        ("[1, 2, 13\n45, 7]", "line 2"),
        ("[[0, 1], [1, 1]]", "not an integer"),
        ("1, 2, 13\\\n", "cut off"),
        ("1, 1/0", "zero"),
        ("%S A000001 1,2\n%S A000002 3,4", "second OEIS entry"),
        ("1, \x1b[2J" + "x" * 500, r"'\\x1b\[2Jx{1,40}\.\.\.'"),
    ],
)
def test_refusals_name_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        read_terms(text)


def test_columns():
    text = "n,twice,Value\n" + rows("{n},{n}0,{a}", 2)
    assert [read_terms(text, column=column) for column in ("Value", "value", 3, "3")] == [Data(2, TERMS)] * 4
    assert read_terms("7 1\n3 2\n9 6", column=2) == Data(0, [1, 2, 6])
    for source, column in [(text, "other"), (text, 0), (text, 4), (f"[{LIST}]", 1), (TERMS, 1)]:
        with pytest.raises(InputError, match="column"):
            read_terms(source, column=column)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(tmp_path, encoding):
    path = tmp_path / "terms.csv"
    path.write_bytes(("n;Größe\n" + rows("{n};\xa0{a}", 1)).replace("\n", "\r\n").encode(encoding))
    assert read_terms(read_text(path), column="Größe") == Data(1, TERMS)


def test_python_values():
    values = [1, Fraction(1, 3), fmpz(2), fmpq(2, 5), "\u22127/2", 4.0]
    assert read_terms(iter(values), offset=1) == Data(1, [1, fmpq(1, 3), 2, fmpq(2, 5), fmpq(-7, 2), 4])
    assert read_terms({4: 9, 3: 5}) == Data(3, [5, 9])
    for source in ([0.5], [2.0**53], [float("nan")], [True], [None], ["1 2"], {1, 2}, b"1, 2", 5, [], {0: 1, 2: 1}):
        with pytest.raises(InputError):
            read_terms(source)


def test_sympy_values():
    sympy = pytest.importorskip("sympy")
    assert read_terms([sympy.Integer(3), sympy.Rational(-1, 2)]).terms == [3, fmpq(-1, 2)]


def test_long_numbers():
    digits, limit = "7" * 200_000, csv.field_size_limit()
    for text in (f"[1, {digits}]", f'0,"1"\n1,"{digits}"'):
        assert read_terms(text).terms == [1, fmpz(digits)]
    assert csv.field_size_limit() == limit


def test_limits():
    for source in (itertools.count(), "1," * 200_000, "99999999999 1\n100000000000 2"):
        with pytest.raises(LimitExceeded):
            read_terms(source)


@given(
    st.lists(st.fractions() | st.integers(), min_size=2, max_size=12),
    st.integers(-5, 2000),
    st.sampled_from([",", ";", "\t", " ", ", "]),
)
def test_round_trip(values, first, delimiter):
    terms = [fmpq(value.numerator, value.denominator) for value in values]
    table = "".join(f"{n}{delimiter}{value}\n" for n, value in enumerate(values, first))
    assert read_terms(f"n{delimiter}a\n{table}") == Data(first, terms)
    assert read_terms(f"[{delimiter.join(map(str, values))}]") == Data(0, terms)
    assert read_terms("\n".join(map(str, values))) == Data(0, terms)


PIECES = [*"0123,,;\t\n\n \"'[](){}./\\-#%=:|n\0\u00b2", "...", "a(1)=", "%S ", "%O ", "sep=", "offset ", "000"]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES)).map("".join), st.sampled_from([None, None, 2, "n"]))
def test_any_text_is_read_or_refused(text, column):
    try:
        terms = read_terms(text, column=column).terms
    except CertdfError as error:
        assert str(error).isprintable()
    else:
        assert terms and all(isinstance(term, fmpq) for term in terms)
