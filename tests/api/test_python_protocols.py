"""Objects and results behave as Python users expect: keywords, equality, pickling, conversion and display."""

import copy
import os
import pickle
import subprocess
import sys

import mpmath
import pytest
import sympy

import certdf

FIBONACCI = "F(n+2) = F(n+1) + F(n); F(0) = 0; F(1) = 1"
RESULTS = {
    "sequence": lambda: certdf.sequence(FIBONACCI) * "hermite(n, x)",
    "terms": lambda: certdf.sequence(FIBONACCI).terms(5),
    "equation": lambda: certdf.series("y = 1 + z*y^2; y(0) = 1").ode(),
    "proof": lambda: certdf.prove("n^2 = n"),
    "undecided": lambda: certdf.prove("tan(z)*cos(z) = sin(z)"),
    "value": lambda: certdf.evaluate("exp(z)", 1),
    "matrix": lambda: certdf.transition("Dz^2 + 1", "0, 1", digits=5),
    "guess": lambda: certdf.guess([1, 1, 2, 5, 14, 42, 132, 429, 1430], "algebraic"),
    "expansion": lambda: certdf.asymptotics(FIBONACCI, digits=8),
    "closed form": lambda: certdf.asymptotics("tan(z)", digits=8),
    "finding": lambda: certdf.audit("catalan(n)", "a(n) ~ 4^n/n", digits=8),
    "power": lambda: certdf.truncated_power([1, 1, 0], "1/2"),
}


@pytest.mark.parametrize("make", RESULTS.values(), ids=RESULTS)
def test_a_result_survives_pickling_and_copying(make):
    result = make()
    for clone in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
        assert type(clone) is type(result) and repr(clone) == repr(result)


def test_a_pickled_object_is_equal_in_a_process_with_other_hashes():
    sequence = certdf.sequence(FIBONACCI)
    assert sequence[10] == 55
    script = f"import certdf, pickle, sys; print(pickle.load(sys.stdin.buffer) == certdf.sequence({FIBONACCI!r}))"
    other = {**os.environ, "PYTHONHASHSEED": "12345"}
    process = subprocess.run(
        [sys.executable, "-c", script], input=pickle.dumps(sequence), capture_output=True, env=other
    )
    assert process.stdout.split() == [b"True"]


def test_equality():
    catalan = certdf.sequence("catalan(n)")
    assert len({catalan, certdf.sequence("catalan(n)"), catalan.starting_at(1), catalan + 1}) == 3
    assert catalan.term(3) == catalan.term(3) != catalan.term(4)
    with pytest.raises(TypeError, match="value"):
        assert catalan.term(3) == 5


@pytest.mark.parametrize("keyword", [{"first": 4}, {"verfy": False}, {"effort": "4"}])
def test_a_misspelt_option_is_refused(keyword):
    with pytest.raises(certdf.InputError, match=f"{next(iter(keyword))} is no option"):
        certdf.prove("2^n >= n^2", **keyword)


def test_let_var_and_start():
    assert certdf.sequence("2^m + a(m)", var="m", let="a(m) = 1/m", start=1)[:3] == [3, sympy.Rational(9, 2)]
    assert certdf.series("f^2", let=["g = 1 + z", "f = 1/g"])[:3] == [1, -2, 3]


def test_a_class_is_no_constructor():
    with pytest.raises(certdf.InputError, match=r"certdf\.sequence"):
        certdf.Sequence("catalan(n)")


def test_a_closed_form_shows_where_it_starts():
    solved = certdf.sequence("sum((-1)^k*binomial(n,k), k, 0, n)").solve().value
    assert repr(solved) == "Sequence('0', start=1)" and r"n \ge 1" in solved._repr_latex_()


@pytest.mark.parametrize(("formula", "convert"), [("10^400*z", float), ("-10^400*z", float), ("10^400*z", complex)])
def test_a_value_past_the_range_of_floats_overflows(formula, convert):
    with pytest.raises(OverflowError, match="too large for a float"):
        convert(certdf.evaluate(formula, 1).value)
    with pytest.raises(OverflowError, match="too large for a float"):
        complex(certdf.evaluate(formula, "I").value)
    assert convert(certdf.evaluate("z/10^400", 1).value) == 0


def test_conversions():
    assert float(certdf.evaluate("exp(z)", mpmath.mpf("0.5")).value) == pytest.approx(float(mpmath.exp(0.5)))
    turned = certdf.evaluate("exp(z)", mpmath.mpc(0, 1)).value
    assert complex(turned) == pytest.approx(complex(mpmath.expj(1)))
    with pytest.raises(TypeError, match="not real"):
        float(turned)
    n = sympy.Symbol("n")
    assert certdf.audit("catalan(n)", 4**n / sympy.sqrt(sympy.pi * n**3), digits=8)


def test_a_result_stands_for_its_certificate(tmp_path):
    proof = certdf.prove("(n+1)! = (n+1)*n!")
    assert certdf.verify(proof).statement == proof.statement
    assert certdf.export({"step": proof}, tmp_path).theorems == ("step",)
    with pytest.raises(certdf.InputError, match="not int"):
        certdf.verify(3)


def test_a_notebook_shows_the_value_first():
    shown = certdf.series("exp(z)").ode()._repr_html_()
    assert shown.startswith("<p>$") and "<details><summary><b>proved" in shown
    assert r"F\left(n + 2\right)" in (certdf.sequence(FIBONACCI) + 1)._repr_latex_()
