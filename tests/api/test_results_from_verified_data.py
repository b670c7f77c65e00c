"""Exact results are built from the verifier's data, and what is printed reads back as the same object."""

import contextlib
import io
import json
import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from places import REPOSITORY

import certdf
from certdf.cli import main

ROOT = REPOSITORY
KINDS = ("identity", "difference", "terms", "inequality", "arbogast", "truncated_power", "truncated_composition")
PARAMETERS = st.sampled_from(
    ["3", "1/10^30", "c", "a", "y", "x", "t", "k", "i", "a1", "alpha", "lambda", "S", "D", "N"]
)


def printed(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        assert main(list(map(str, arguments))) == 0, arguments
    return output.getvalue()


def terms(text, *options):
    found = json.loads(printed("terms", text, "--count", 7, "--json", *options))
    return found["from"], found["terms"]


def test_the_spec_lists_the_keys_of_the_data(run):
    pages = [
        (ROOT / "spec" / name).read_text().partition("The claims as data")[2] for name in ("exact.md", "powers.md")
    ]
    seen = set()
    for path in (ROOT / "tests" / "frozen" / "v1").glob("*.json"):
        if (kind := json.loads(path.read_text())["claim"]["kind"]) in KINDS:
            row = re.search(rf"^\| \[?`{kind}`.*?\|(.*)", "".join(pages), re.MULTILINE)[1]
            listed = set(re.findall(r"`(\w+)`", row)) - {"valuation", "leading", "telescoper"}
            listed |= {"names", "parameters", "definitions"} if kind in KINDS[:4] else set()
            assert set(run("verify", path, "--json")[1]["data"]) - {"constants", "centre"} == {"kind", *listed}
            seen.add(kind)
    assert seen == set(KINDS)


def test_the_data_of_a_refutation():
    data = certdf.prove("a(n) = x", let="a(n+1) = a(n) + n; a(0) = x").verify().data
    assert (data["sides"], data["from"], data["index"], data["values"]) == (["a(n)", "x"], 0, 2, ["x + 1", "x"])
    (definition,) = data["definitions"]
    assert (definition["coefficients"], definition["right"], definition["initial"]) == (["-1", "1"], "n", [[0, "x"]])
    assert data["parameters"] == ["x"]


@pytest.mark.parametrize(
    ("asked", "checked"),
    [
        (("terms", "n"), ("terms", "n^2", "--from", "2")),
        (("term", "n", "--index", "3"), ("term", "2^n", "--index", "5")),
        (("prove", "n = n"), ("prove", "n = n^2")),
        (("recurrence", "n!"), ("recurrence", "x^n/(n + 1)", "--from", "2")),
        (("solve", "n!"), ("solve", "sum(k*2^k, k, 0, n)", "--from", "2")),
        (("ode", "exp(z)"), ("ode", "sin(z)")),
        (("arbogast", "3"), ("arbogast", "4")),
        (("bell", "3"), ("bell", "4")),
        (("faa-di-bruno", "2"), ("faa-di-bruno", "3")),
        (("power", "1, 1", "2"), ("power", "0, 1, 2", "-1")),
        (("compose", "1, 1", "0, 1"), ("compose", "1, 2", "0, 3")),
    ],
)
def test_what_is_printed_is_what_the_verifier_returned(asked, checked, run, monkeypatch, tmp_path):
    expected = run(*checked, "--json", "-o", tmp_path / "c.json")[:2]
    theorem = certdf.verify(tmp_path / "c.json")
    monkeypatch.setattr(certdf.Certificate, "verify", lambda self: replace(theorem))
    assert run(*asked, "--json")[:2] == expected


def test_radicals_are_those_that_the_verifier_returned(monkeypatch):
    asked, checked = (certdf.series(text).algebraic().value for text in ("sqrt(1 + z)", "1 + sqrt(1 - 4*z)"))
    expected = checked.radicals()
    monkeypatch.setattr(certdf.Certificate, "verify", lambda self: expected.verify())
    assert str(asked.radicals().value) == str(expected.value)


def test_a_guess_is_the_definition_that_the_verifier_returned(monkeypatch):
    expected = certdf.guess([3**n for n in range(12)])
    monkeypatch.setattr(certdf.Certificate, "verify", lambda self: expected.verify())
    assert certdf.guess([2**n for n in range(12)]).definition == expected.definition


@settings(max_examples=40)
@given(
    st.sampled_from(["({p})*2^{n} + {n}", "({p})^{n}", "{n}*({n} - 2)*({n} + 1)*({p})", "({p})*binomial({n} + 1, 3)"]),
    PARAMETERS,
    st.sampled_from(["n", "m", "j"]),
    st.sampled_from([-4, -1, 0, 1, 9]),
)
def test_recurrences_and_formulas_read_back(template, parameter, index, first):
    typed = template.format(p=parameter, n=index), "--var", index
    assert terms(printed("recurrence", *typed, "--from", first)) == terms(*typed, "--from", first)
    formula = printed("solve", *typed, "--from", first)
    start = int(found[1]) if (found := re.search(rf"# for {index} >= (-?\d+)", formula)) else None
    assert start is not None or first == 0
    assert terms(formula, "--var", index, "--from", start or 0) == terms(*typed, "--from", start or 0)


@settings(max_examples=60)
@given(
    st.sampled_from(["sqrt(1 + ({p})*{z})", "{z}^3/(1 - ({p})*{z})", "{p} + {z}*sqrt(1 - {z})"]),
    PARAMETERS,
    st.sampled_from(["z", "w", "u", "s"]),
)
def test_equations_and_radicals_read_back(template, parameter, variable):
    typed = template.format(p=parameter, z=variable), "--var", variable
    algebraic = json.loads(printed("algebraic", *typed, "--json"))
    assert terms(printed("ode", *typed)) == terms(algebraic["definition"]) == terms(*typed)
    assert terms(algebraic["radicals"], "--var", variable) == terms(*typed)


@pytest.mark.parametrize("centre", ["1", "-1/2", "sqrt(2)"])
def test_an_equation_at_another_centre_reads_back(centre):
    series = certdf.series("exp(z^2)", at=centre)
    result = series.ode()
    assert "centre" in result.verify().data
    assert certdf.series(result.value.definition).terms(4).value == series.terms(4).value


def test_solve_says_that_its_formula_is_for_the_coefficients(run):
    assert run("solve", "exp(z)")[1] == "1/n!\n# the result is about the coefficients of the series\n"
    assert "converted" not in run("solve", "1/n!", "--json")[1]


@pytest.mark.parametrize(
    ("arguments", "key", "words"),
    [
        (("recurrence", "exp(z)"), "coefficients", "about the coefficients"),
        (("recurrence", "exp(z)", "--egf"), "egf-coefficients", "n! times the coefficients"),
        (("asymptotics", "1/(1 - 2*z)"), "coefficients", "about the coefficients"),
        (("ode", "n"), "ogf", "the generating function"),
        (("evaluate", "n", "--egf", "--at", "1"), "egf", "the exponential generating function"),
    ],
)
def test_a_conversion_is_announced(arguments, key, words, run):
    assert run(*arguments, "--json")[1]["converted"] == key
    assert (words in run(*arguments)[2]) == ("--egf" not in arguments)
