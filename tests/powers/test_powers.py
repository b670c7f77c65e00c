"""Arbogast's table, Bell polynomials, and powers and compositions of truncated series."""

from fractions import Fraction
from math import comb, factorial

import pytest
import sympy
from flint import ctx
from hypothesis import given
from hypothesis import strategies as st

import certdf

DUMONT = """\
a1
a2 | a1^2
a3 | 2*a1*a2 | a1^3
a4 | 2*a1*a3 + a2^2 | 3*a1^2*a2 | a1^4
a5 | 2*a1*a4 + 2*a2*a3 | 3*a1^2*a3 + 3*a1*a2^2 | 4*a1^3*a2 | a1^5
a6 | 2*a1*a5 + 2*a2*a4 + a3^2 | 3*a1^2*a4 + 6*a1*a2*a3 + a2^3 | 4*a1^3*a3 + 6*a1^2*a2^2 | 5*a1^4*a2 | a1^6"""
TABLE = {(n, k): text for n, row in enumerate(DUMONT.split("\n"), 1) for k, text in enumerate(row.split(" | "), 1)}

a, x = sympy.symbols("a1:21"), sympy.symbols("x1:21")
rationals = st.sampled_from([0, 0, 1, -1, 2, Fraction(1, 2), Fraction(-7, 3)])
lists = st.lists(rationals, min_size=1, max_size=7)


def times(f, g, length):
    return [sum(c * g[n - i] for i, c in enumerate(f) if 0 <= n - i < len(g)) for n in range(length)]


def raised(f, exponent, length):
    result = times([1], [1], length)
    for _ in range(exponent):
        result = times(result, f, length)
    return result


def composed(f, g, length):
    result = [0] * length
    for c in reversed(f):
        result = times(result, g, length)
        result[0] += c
    return result


@pytest.mark.parametrize(
    ("arguments", "wanted"),
    [
        (["6", "--table"], lambda n, k: True),
        (["6"], lambda n, k: n == 6),
        (["6", "3", "--column"], lambda n, k: k == 3),
        (["6", "4"], lambda n, k: (n, k) == (6, 4)),
    ],
)
def test_the_table_of_dumont(run, arguments, wanted):
    status, output, _ = run("arbogast", *arguments)
    assert (status, output) == (0, "".join(f"A({n}, {k}) = {t}\n" for (n, k), t in TABLE.items() if wanted(n, k)))


def test_the_worked_example_of_dumont(run):
    monomials = run("arbogast", 12, 5, "--json")[1]["entries"][0]["polynomial"].split(" + ")
    assert len(monomials) == 13 and {"60*a1*a2^2*a3*a4", "20*a1*a2*a3^3"} <= set(monomials)


@pytest.mark.parametrize(("n", "k"), [(0, 0), (3, 0), (0, 2), (2, 5), (9, 4), (12, 5), (14, 11), (20, 2)])
def test_an_entry_agrees_with_sympy(n, k):
    expected = sympy.expand(sympy.bell(n, k, x))
    assert certdf.bell(n, k).value == expected
    scaled = expected.xreplace({x[i]: a[i] * factorial(i + 1) for i in range(n)}) * factorial(k) / factorial(n)
    assert certdf.arbogast(n, k).value == sympy.expand(scaled)


@pytest.mark.parametrize("n", [0, 1, 10])
def test_a_complete_bell_polynomial_agrees_with_sympy(n):
    assert certdf.bell(n).value == sympy.expand(sum(sympy.bell(n, k, x) for k in range(n + 1)))


def test_a_table_agrees_with_direct_expansion():
    ring, z, *letters = sympy.ring([sympy.Symbol("z"), *a[:9]], sympy.ZZ)
    series, power = sum(letter * z**i for i, letter in enumerate(letters, 1)), ring.one
    table = certdf.arbogast(9, table=True).value
    for k in range(1, 10):
        power = ring({monomial: c for monomial, c in (power * series).items() if monomial[0] <= 9})
        assert power == sum(ring(table[n, k]) * z**n for n in range(k, 10))


def test_the_zigzag_agrees_with_the_columns(run):
    assert run("arbogast", 22)[1].splitlines() == run("arbogast", 22, "--table")[1].splitlines()[-22:]


@pytest.mark.parametrize("n", [0, 1, 6])
def test_faa_di_bruno_gives_the_derivative(run, n):
    z = sympy.Symbol("z")
    f, g = z**8 - 3 * z**5, z**6 + 2 * z + 1
    formula = certdf.faa_di_bruno(n).value
    values = {f"f{k}": f.diff(z, k).subs(z, g.subs(z, 2)) for k in range(7)}
    values |= {f"g{k}": g.diff(z, k).subs(z, 2) for k in range(7)}
    assert formula.subs(values) == f.subs(z, g).diff(z, n).subs(z, 2)
    assert sympy.sympify(run("faa-di-bruno", n, "--json")[1]["polynomial"]) == formula


@given(lists, lists, st.integers(1, 4))
def test_a_natural_power_holds_for_any_continuation(known, unknown, exponent):
    first, terms = certdf.truncated_power(known, exponent).value
    assert raised(known + unknown, exponent, first + len(terms)) == [0] * first + terms
    assert len({raised([*known, c], exponent, first + len(terms) + 1)[-1] for c in (0, 1)}) == 2


@given(lists, st.integers(-4, 4), st.integers(1, 4), st.integers(0, 2), st.sampled_from([1, 2, Fraction(2, 3)]))
def test_a_rational_power_undoes_a_natural_one(rest, p, q, zeros, leading):
    root, length = [leading, *rest], len(rest) + 1
    first, terms = certdf.truncated_power([0] * zeros * q + raised(root, q, length), Fraction(p, q)).value
    assert first == zeros * p
    assert times(terms, raised(root, max(-p, 0), length), length) == raised(root, max(p, 0), length)


@given(lists, st.lists(rationals, max_size=6))
def test_a_composition_has_exactly_the_determined_coefficients(outer, inner):
    terms = certdf.truncated_composition(outer, [0, *inner]).value.terms
    continued = [composed([*outer, c], [0, *inner, d], len(terms) + 1) for c in (0, 1) for d in (0, 1, 5)]
    assert all(longer[:-1] == terms for longer in continued)
    assert len({longer[-1] for longer in continued}) > 1


def test_long_series_ignore_and_keep_the_cap_of_flint():
    cap = ctx.cap
    central = certdf.truncated_power([1, -4], "-1/2", count=1500, polynomial=True).value
    assert central.terms[-1] == comb(2998, 1499)
    assert certdf.truncated_power(central, -2).value.terms == [1, -4] + [0] * 1498
    exponential = [Fraction(1, factorial(n)) for n in range(120)]
    bell = certdf.truncated_composition(exponential, [0, *exponential[1:]]).value.terms
    assert bell[119] * factorial(119) == sympy.bell(119)
    assert ctx.cap == cap


@pytest.mark.parametrize(
    ("arguments", "shown"),
    [
        (["power", "0, -1, 1, 0", "-1"], "-z^(-1) - 1 - z + O(z^2)"),
        (["power", "0, 0, 0", "2"], "O(z^6)"),
        (["power", "2, 3", "0", "--count", "5"], "1 + O(z^5)"),
        (["power", "4/9, 1, 5", "3/2", "--count", "2"], "8/27 + z + O(z^2)"),
        (["compose", "0, 0, 1", "0, 1, 1", "--polynomial", "--count", "7"], "z^2 + 2*z^3 + z^4 + O(z^7)"),
    ],
)
def test_the_command_and_the_verifier_print_the_same_series(run, tmp_path, arguments, shown):
    assert run(*arguments, "-o", tmp_path / "c.json")[:2] == (0, shown + "\n")
    assert certdf.verify(tmp_path / "c.json").statement.endswith(f" = {shown} as series in z at 0")


def test_a_file_gives_its_offset(run, tmp_path):
    (tmp_path / "b.txt").write_text("# Catalan numbers, shifted\n1 1\n2 1\n3 2\n4 5\n")
    assert run("power", f"@{tmp_path / 'b.txt'}", 2, "--json")[1] == {
        "terms": ["1", "2", "5", "14"],
        "from": 2,
        "verified": True,
    }
    assert run("compose", "0, 1, -1, 0, 0", f"@{tmp_path / 'b.txt'}")[1] == "z + O(z^5)\n"


@pytest.mark.parametrize(
    ("arguments", "status", "reason"),
    [
        (["arbogast", -1], 2, "at least 0"),
        (["arbogast", 5, "--column"], 2, "needs both"),
        (["arbogast", 5, 2, "--table"], 2, "only n"),
        (["arbogast", 2, 5, "--column"], 2, "starts in row 5"),
        (["arbogast", 61], 3, "monomials"),
        (["arbogast", 49, "--table"], 3, "monomials"),
        (["arbogast", 1000, 500], 3, "monomials"),
        (["bell", 10**30], 3, "index"),
        (["power", "1, 1", "1/0"], 2, "exponent"),
        (["power", "0, 0", "-1"], 2, "positive integer"),
        (["power", "1, 1", 2, "--count", 3], 2, "only 2"),
        (["power", "1, 1", 2, "--count", 0], 2, "at least 1"),
        (["power", "0, 1", "1/2"], 3, "z^(1/2)"),
        (["power", "2, 1", "1/2"], 3, "not rational"),
        (["power", "-8, 1", "1/3"], 3, "negative"),
        (["power", "1, 1", 10**7], 3, "exponent"),
        (["power", "1, 1", 2, "--polynomial", "--count", 10**12], 3, "terms"),
        (["power", "1, 1000", -1, "--polynomial", "--count", 30_000], 3, "bits"),
        (["power", "1, 1", "1/999999", "--polynomial", "--count", 100_000], 3, "estimated size"),
        (["compose", "1, 1", "1, 1"], 2, "constant term"),
        (["compose", "1, 1", "0, 1", "--polynomial", "--count", 2001], 3, "coefficients"),
    ],
)
def test_what_is_refused(run, arguments, status, reason):
    found, output, messages = run(*arguments)
    assert (found, output) == (status, "") and reason in messages


@pytest.mark.parametrize("series", [[], [1.5], [True], [x[0]], 3, None, {0: 1}])
def test_a_list_must_be_exact(series):
    with pytest.raises(certdf.InputError):
        certdf.truncated_power(series, 2)


def test_sympy_numbers_are_exact():
    result = certdf.truncated_power([sympy.Integer(4), sympy.Rational(1, 3)], sympy.Rational(1, 2))
    assert result.value == (0, [2, Fraction(1, 12)])
