"""The key `formula` of an interlacing, with a forgery for each of its conditions."""

import pytest
from handwritten import Draft, stopped, verified


def term(coefficient, *roundings):
    return {"coefficient": coefficient, "roundings": list(roundings)}


def rounding(argument, name="floor"):
    return {"name": name, "argument": [term(argument)] if isinstance(argument, str) else argument}


def rounded(argument="(n)/(2)", name="floor"):
    return [term("1", rounding(argument, name))]


def plain(value):
    return [term(value)]


def operation(*expressions, parts=()):
    return {"expressions": list(expressions), "parts": list(parts)}


HALF = rounded()
AT_HALF = {"index": HALF}


def claim(d, strands, formula, value=1):
    return d.terms(d.node("interlace", strands=strands, formula=formula), [value])


def shown(certificate):
    return verified(certificate).data["subject"]


def definite(d, step=2, offset=0, slope=1, exponent=1, name="binomial", polynomial=("1",), upper=(1, 0)):
    factor = {"name": name, "arguments": [[step, 0, str(offset)], [0, slope, "0"]], "exponent": exponent}
    keys = {"polynomial": list(polynomial), "lower": [0, 0], "upper": list(upper), "telescoper": None}
    return d.node("definite_sum", factors=[factor], **keys)


def product(d, factor=None, offset=0, slope=1, exponent=1):
    linear = [{"form": [2, slope, str(offset)], "exponent": exponent}]
    return d.node("product", factor=factor, linear=linear, lower=[0, 1], upper=[1, 0])


ROW_SUM = operation(plain("1"), plain("n"), [], [], HALF)
PRODUCT = operation(plain("n"), plain("1"), HALF)


def test_one_node_at_an_index():
    d = Draft()
    f = d.named("factorial")
    assert shown(claim(d, [f, d.add(f)], AT_HALF)) == "floor(n/2)!"
    assert shown(claim(d, [f, d.reindex(f, 1, 1)], {"index": rounded(name="ceiling")})) == "ceiling(n/2)!"
    rest = {"index": [term("n"), term("-1", rounding("(n)/(2)"))]}
    assert shown(claim(d, [f, d.reindex(f, 1, 1)], rest)) == "(n - floor(n/2))!"


def test_an_outer_index_is_written_into_the_formula():
    d = Draft()
    whole = d.node("interlace", strands=[d.named("factorial")] * 2, formula=AT_HALF)
    assert shown(d.terms(d.reindex(whole, 3, 1), [1, 2])) == "floor((3*n + 1)/2)!"
    assert shown(d.terms(d.sum(whole, [0, 0], [1, 0]), [1, 2])) == "sum(floor(k/2)!, k, 0, n)"


def test_operations():
    d = Draft()
    binomials = [d.binomial(2, str(j), [1, 0]) for j in range(2)]
    assert shown(claim(d, binomials, operation(plain("n"), HALF))) == "binomial(n, floor(n/2))"
    assert shown(claim(d, [d.in_n("n^2"), d.in_n("n^2 + n")], operation(rounded("(n^2)/(4)")), 0)) == "floor(n^2/4)"
    assert shown(claim(d, [definite(d), definite(d, offset=1)], ROW_SUM)) == "sum(binomial(n, k), k, 0, floor(n/2))"
    assert shown(claim(d, [product(d), product(d, offset=1)], PRODUCT)) == "product(n + k, k, 1, floor(n/2))"


def test_the_conventions_of_the_strands_are_stated():
    d = Draft()
    total = d.sum(d.in_n("n"), [0, 3], [1, 0])
    statement = verified(claim(d, [total, total], operation(plain("3"), HALF), 0)).statement
    assert "sums over reversed ranges are 0" in statement


@pytest.mark.parametrize(
    ("index", "reason"),
    [
        (rounded(name="ceiling"), "differs from strand 1"),
        ([*HALF, term("1")], "differs from strand 0"),
        (plain("(n)/(2)"), "differs from strand 1"),
        (rounded("(n)/(4)"), "no polynomial on a residue class"),
        (rounded("(n + 2*x)/(2)"), "has a parameter"),
        (rounded("n*x"), "has a parameter"),
        (rounded(name="round"), "is not known"),
        ([term("n", rounding("(n)/(2)"))], "not linear"),
        (plain("n^2 + 1"), "not linear"),
        ([term("1", rounding("(n)/(2)"), rounding("1"))], "not linear"),
        ([{**HALF[0], "text": "n"}], "is not known"),
        ([term("1", {**rounding("(n)/(2)"), "text": "n"})], "is not known"),
    ],
)
def test_a_forged_index(index, reason):
    d = Draft("x")
    stopped(claim(d, [d.named("factorial")] * 2, {"index": index}), reason)


@pytest.mark.parametrize(
    ("strands", "formula", "reason"),
    [
        (lambda d: [d.named("factorial"), d.named("catalan")], AT_HALF, "not one node"),
        (lambda d: [d.named("catalan"), d.named("catalan")], operation(), "cannot take named apart"),
        (lambda d: [d.named("Gamma", "1"), d.named("geometric", "1")], operation(HALF), "differ in their name"),
        (lambda d: [d.named("Gamma", "1"), d.named("Gamma", "2")], operation(HALF), "differs from strand"),
        (lambda d: [d.binomial(1, "0", [1, 0]), d.pochhammer(1, "0", [1, 0])], operation(HALF, HALF), "their op"),
        (lambda d: [d.binomial(1, "0", [1, 0]), d.binomial(1, "1", [1, 0])], operation(HALF, HALF), "differs from"),
        (lambda d: [d.binomial(1, "0", [1, 0]), d.binomial(1, "0", [1, 1])], operation(HALF, HALF), "differs from"),
        (lambda d: [d.in_n("n"), d.reindex(d.in_n("n"), 1, 1)], operation(HALF), "differs from strand 1"),
        (lambda d: [d.in_n("n")] * 2, operation(), "too few"),
        (lambda d: [d.in_n("n")] * 2, operation(HALF, HALF), "too many"),
        (lambda d: [d.in_n("n")] * 2, operation(HALF, parts=[AT_HALF]), "too many"),
        (lambda d: [d.in_n("n")] * 2, {**AT_HALF, "parts": []}, "is not known"),
        (lambda d: [d.negate(d.in_n("n"))] * 2, operation(), "a part for each operand"),
        (lambda d: [d.negate(d.in_n("n"))] * 2, operation(parts=[AT_HALF] * 2), "a part for each operand"),
        (lambda d: [d.negate(d.in_n("n")), d.negate(d.in_n("1"))], operation(parts=[AT_HALF]), "not one node"),
        (lambda d: [d.add(f := d.in_n("n"), f), d.add(f, f, f)], operation(parts=[AT_HALF] * 2), "number of terms"),
        (lambda d: [d.power(f := d.in_n("n"), 2), d.power(f, 3)], operation(parts=[AT_HALF]), "an exponent"),
        (lambda d: [d.sum(d.in_n(f), [0, 0], [1, 0]) for f in "n1"], operation([], HALF), "their summand"),
        (
            lambda d: [d.sum(f := d.in_n("n"), [0, 0], [1, 0]), d.sum(d.reindex(f, 1, 1), [0, 0], [1, 0])],
            operation([], HALF),
            "their summand",
        ),
        (
            lambda d: [d.sum(f := d.in_n("n"), [0, 0], [1, 0]), d.sum(d.reindex(f, 2, 0), [0, 0], [1, 0])],
            operation([], HALF),
            "their summand",
        ),
        (lambda d: [d.sum(d.in_n("n"), [0, 1], [1, 0])] * 2, operation([], HALF), "differs from"),
        (lambda d: [definite(d), definite(d)], ROW_SUM, "differs from strand 1"),
        (lambda d: [definite(d), definite(d, offset=1, upper=(1, 1))], ROW_SUM, "differs from strand 1"),
        (lambda d: [definite(d), definite(d, offset=1, polynomial=["2"])], ROW_SUM, "differs from strand 1"),
        (lambda d: [definite(d), definite(d, offset=1, polynomial=["1", "1"])], ROW_SUM, "degree in k"),
        (lambda d: [definite(d), definite(d, offset=1, slope=2)], ROW_SUM, "a slope in k"),
        (lambda d: [definite(d), definite(d, offset=1, exponent=2)], ROW_SUM, "their factors"),
        (lambda d: [definite(d), definite(d, offset=1, name="pochhammer")], ROW_SUM, "their factors"),
        (lambda d: [product(d), product(d)], PRODUCT, "differs from strand 1"),
        (lambda d: [product(d), product(d, d.in_n("n"), 1)], PRODUCT, "their factor"),
        (lambda d: [product(d), product(d, offset=1, slope=2)], PRODUCT, "a slope in k"),
        (lambda d: [product(d), product(d, offset=1, exponent=2)], PRODUCT, "their linear factors"),
    ],
)
def test_strands_that_have_another_formula(strands, formula, reason):
    d = Draft()
    stopped(claim(d, strands(d), formula), reason)


@pytest.mark.parametrize("name", ["floor", "ceiling"])
def test_the_name_is_needed_only_where_it_is_shown(name):
    formula = {"index": rounded("(n)/(2)" if name == "floor" else "(n - 1)/(2)", name)}
    d = Draft(name)
    assert verified(d.terms(d.interlace(d.in_n(name), d.in_n("n")), [name]))
    d = Draft(name)
    stopped(claim(d, [d.named("factorial")] * 2, formula), f"needs the name {name}")
    d = Draft()
    certificate = claim(d, [d.named("factorial")] * 2, formula)
    d.recurrence(["-1", "1"], {0: "1"}, name=name)
    stopped(certificate, f"needs the name {name}")


def test_lines_are_composed():
    d = Draft()
    f = d.named("factorial")
    strand = d.reindex(d.reindex(f, 2, 1), 3, 0)
    formula = {"index": [term("6", rounding("(n)/(2)")), term("1")]}
    assert shown(claim(d, [strand] * 2, formula)) == "(6*floor(n/2) + 1)!"


def test_an_index_at_another_index():
    d = Draft()
    f = d.named("factorial")
    formula = {"index": [term("n + 1"), term("-1", rounding("(n)/(2)"))]}
    whole = d.node("interlace", strands=[d.reindex(f, 1, 1), d.reindex(f, 1, 2)], formula=formula)
    assert shown(d.terms(d.reindex(whole, 3, 2), [2])) == "(3*n - floor((3*n + 2)/2) + 3)!"


def test_a_summand_binds_its_own_index():
    d = Draft()
    total = d.sum(d.sum(d.in_n("n"), [0, 1], [1, 0]), [0, 0], [1, 0])
    assert shown(claim(d, [total] * 2, operation([], HALF), 0)) == "sum(sum(j, j, 1, k), k, 0, floor(n/2))"


def test_the_layout_of_a_summand():
    d = Draft()
    factors = [[{"name": "linear", "arguments": [[2, 3, str(j + 1)]], "exponent": -2}] for j in range(2)]
    keys = {"polynomial": ["0", "1"], "lower": [0, 0], "upper": [1, 0], "telescoper": None}
    strands = [d.node("definite_sum", factors=row, **keys) for row in factors]
    formula = operation([], plain("1"), plain("n + 1"), [], HALF)
    assert shown(claim(d, strands, formula, 0)) == "sum(k/(n + 3*k + 1)^2, k, 0, floor(n/2))"
