"""No line of an entry is faulted, or proved, for something that it does not say."""

from math import comb

import pytest

from certdf.oeis.auditing.findings import audit_entry
from certdf.oeis.reading.entries import read_entries

TERMS = ",".join(str(comb(2 * n, n) // (n + 1)) for n in range(20))
HEAD = f"%I A999999\n%S A999999 {TERMS}\n%N A999999 Expansion of (1-sqrt(1-4*x))/(2*x).\n%O A999999 0,3\n"
TRUE = "(n+1)*a(n) = 4*n*a(n-1) - 2*a(n-1)."
FAULTS = {"refuted", "shifted", "proved-later"}


@pytest.fixture
def findings(tmp_path):
    def findings(text):
        (tmp_path / "entry").write_text(text)
        (entry,) = read_entries(tmp_path / "entry")
        return [finding for finding in audit_entry(entry) if finding.verdict != "assumed"]

    return findings


@pytest.mark.parametrize("numbers", [" A999999", ""])
@pytest.mark.parametrize("after", ["\n%K A999999 nonn\n", "\n\nLast modified today\n", "\n# A comment\n"])
@pytest.mark.parametrize("wrap", ["\n       - ", " -\n\t", "\n- ", "\n\n  - "])
def test_a_wrapped_line_is_read_whole(findings, wrap, after, numbers):
    text = f"{HEAD}%F A999999 {TRUE.replace(' - ', wrap)}{after}".replace(" A999999", numbers)
    assert [(found.line, found.verdict, found.text) for found in findings(text)] == [(5, "proved", TRUE[:-1])]


def test_the_rest_of_a_wrapped_line_can_make_it_false(findings):
    assert [found.verdict for found in findings(f"{HEAD}%F A999999 {TRUE[:-1]}\n  + a(n-2).\n")] == ["refuted"]


def test_wrapped_terms_are_read(tmp_path):
    (tmp_path / "entry").write_text(HEAD.replace(",42,", ",42,\n     "))
    assert [len(entry.terms) for entry in read_entries(tmp_path / "entry")] == [20]


def test_a_line_without_a_number_may_begin_with_another_entrys(findings):
    text = HEAD.replace(" A999999", "") + f"%C A000045 is different.\n%F {TRUE}\n"
    assert [found.verdict for found in findings(text)] == ["proved"]


@pytest.mark.parametrize("joint", ["\n   ", "\n%F A999999 ", None])
def test_no_cut_makes_a_true_line_faulty(findings, joint):
    line = "(n+1)*a(n) - 14*n*a(n-1) = -10*n*a(n-1) - Sum_{k=1..2} a(n-1)."
    cuts = range(8, len(line)) if joint != "\n%F A999999 " else [i for i, c in enumerate(line) if c == " "][:-1]
    for cut in cuts:
        rest = "" if joint is None else f"{joint}{line[cut:]}\n"
        assert FAULTS.isdisjoint(found.verdict for found in findings(f"{HEAD}%F A999999 {line[:cut]}{rest}")), cut


def test_nothing_is_claimed_before_the_offset(findings):
    formula = "%F A999999 a(n+1) = Sum_{k=0..n} binomial(n,k)*binomial(n+1,k)/(k+1)"
    assert [(found.verdict, found.detail) for found in findings(f"{HEAD}{formula}.\n")] == [
        ("proved", "it holds for n >= 0")
    ]
    assert [found.verdict for found in findings(f"{HEAD}{formula} for n >= -1.\n")] == ["proved-later"]


def test_a_verdict_is_shown_with_its_own_link_of_a_chain(findings):
    found = findings(f"{HEAD}%F A999999 a(n) = A001006(n) = binomial(2*n,n)/(n+1).\n")
    assert {finding.text: finding.verdict for finding in found} == {
        "a(n) = A001006(n)": "unread",
        "a(n) = binomial(2*n,n)/(n+1)": "proved",
    }


def test_naming_a_series_is_not_proved(findings):
    found = findings(f"{HEAD}%F A999999 Given g.f. A(x) then A(x) = 1 + x*A(x)^2.\n")
    assert [finding.reading for finding in found if finding.verdict == "proved"] == ["A(x) = 1 + x*A(x)^2"]


def test_a_missing_offset_is_not_blamed_on_a_line(findings):
    text = f"{HEAD}%F A999999 a(n) = binomial(2*n-2,n-1)/n.\n"
    assert [found.verdict for found in findings(text)] == ["shifted"]
    assert [found.verdict for found in findings(text.replace("%O A999999 0,3\n", ""))] == ["unread"]


def test_text_after_the_entry_may_continue_its_last_line(findings):
    assert [found.verdict for found in findings(f"{HEAD}%F A999999 (n+1)*a(n) = (4*n-2)\n\n  a(n-1).\n")] == ["unread"]
