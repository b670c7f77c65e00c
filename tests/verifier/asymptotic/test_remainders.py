"""The stated error covers all that an expansion leaves out (spec/asymptotic.md, `asymptotics`)."""

from flint import arb, fmpq
from handwritten import Draft, stopped, verified
from handwritten_expansions import analysis, any_claim, changed, expansion, family, gamma_series, harmonic, powers, term
from handwritten_routes import oracle_precision  # noqa: F401


def test_a_start_made_smaller_needs_a_larger_bound():
    subject = powers({2: 1, 1: 10**6}, 60)
    certificate = expansion(*subject, [term(1, "1e-6", 1)], 1, "1e-9")
    assert verified(certificate).verdict == "proved"
    stopped(changed(certificate, "analysis.start", 50), "the bound is below")


def test_a_dropped_logarithm():
    terms = [term(1, "1e-6", 0), term(arb.const_euler(), "1e-6", 0, 1)]
    assert verified(expansion(*harmonic(), terms, 0, "1.2", log=1)).verdict == "proved"
    stopped(expansion(*harmonic(), terms, 0, "1e9"), "smaller order")
    stopped(changed(any_claim(harmonic()), "analysis.families.0", family(1, 0, [1], 18)), "not shown to be independent")


def test_a_logarithm_that_peaks_after_the_start():
    """log(n)/n^(1/12) is largest at n = e^12, where it is 4.41."""
    d, analysed = harmonic(16, 200, 3)
    for solution in analysed["families"]:
        rows = [[entry for u in row for entry in [u] + [[]] * 11] for row in solution["series"]]
        solution.update(series=rows, stretch=[[]] * 11, vanishing=12 * solution["vanishing"])
    analysed["ramification"], terms = 12, [term(1, "1e-6", 0), term(arb.const_euler(), "1e-6", 1, 1)]
    assert verified(expansion(d, analysed, terms, -1, "4.5")).verdict == "proved"
    stopped(expansion(d, analysed, terms, -1, "4.4"), "the bound is below")


def test_an_error_term_exactly_at_the_depth():
    """Balls cannot tell -2/3 - 1 from itself. With logarithms that order is past what the theorem gives."""
    d = Draft()
    node = d.recurrence(["-3*n - 1", "3*n + 3"], {0: "1"})
    analysed = analysis(node, 100, [family(1, "-2/3", gamma_series(6, ["1/3"], [1]), 7)], 1)
    assert verified(expansion(d, analysed, [term(1 / arb.gamma_fmpq(fmpq(1, 3)), "1e-3", 1)], 1, "1")).statement
    terms = [term(1, "1e-6", 2), term(arb.const_euler(), "1e-6", 2, 1)]
    stopped(expansion(*harmonic(depth=2), terms, 2, "1e9"), "smaller order")
