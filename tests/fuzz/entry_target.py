"""Damaged OEIS entries in both formats, through the reader, the audit, the table and the report."""

import json
import sys
from functools import cache
from math import comb
from pathlib import Path

from damage import damage_json, damaged_bytes, damaged_text, integer
from formulas import formula, mutated

import certdf
from certdf.oeis.auditing.findings import audit_entry
from certdf.oeis.bulk import table
from certdf.oeis.bulk.page import html_report
from certdf.oeis.bulk.results import json_line
from certdf.oeis.reading.entries import read_entries

_CATALAN = [
    ("S", ",".join(str(comb(2 * n, n) // (n + 1)) for n in range(20))),
    ("N", "Expansion of (1-sqrt(1-4*x))/(2*x)."),
    ("O", "0,3"),
    ("F", "a(n) = C(2n,n)/(n+1) = (2n)!/(n!(n+1)!) for n >= 0. - _Contributor_, Jan 02 2020"),
    ("F", "D-finite with recurrence: (n+1)*a(n) = 2*(2n-1)*a(n-1), n > 0, with a(0) = a(1) = 1."),
    ("F", "G.f. A(x) satisfies A(x) = 1 + x*A(x)^2."),
    ("F", "G.f.: 2/(1+q), where q = sqrt(1-4*x)."),
    ("F", "E.g.f.: exp(2*x)*(BesselI(0, 2*x) - BesselI(1, 2*x))."),
    ("F", "a(n) ~ 4^n/(sqrt(Pi)*n^(3/2)) * (1 - 9/(8*n))."),
    ("F", "a(n) = Sum_{k=0..floor(n/2)} (C(n,k) - C(n,k-1))^2."),
    ("F", "a(n) = Product_{k=2..n} (n+k)/k."),
    ("F", "Conjecture: a(n) = 2F1(1-n, -n; 2; 1) = [x^n] (1-x)*(1+x)^(2*n)."),
    ("F", "G.f.: Series_Reversion(x - x^2)/x = c(x), where c(x) is the g.f. of A000108."),
]
_RANDOM_LINES = [("a(n) = ", "S"), ("G.f.: ", "F"), ("E.g.f.: ", "F"), ("a(n) ~ ", "A"), ("", "O")]


@cache
def samples(extra):
    found = [_CATALAN]
    for path in sorted(path for folder in extra for path in folder.glob("A*")):
        lines = path.read_text(encoding="utf-8").splitlines()
        found.append([(line[1], line[11:]) for line in lines if line.startswith("%")])
    return found


def generate(random, extra):
    rows = random.choice(samples(extra))
    formulas = [row for row in rows if row[0] == "F"]
    # Few formulas keep each input quick.
    rows = [row for row in rows if row[0] != "F"] + random.sample(formulas, min(len(formulas), 2))
    for _ in range(random.choice([1, 2, 3])):
        place = random.randrange(len(rows)) if random.random() < 0.3 else -random.choice([1, 2])
        tag, text = rows[place]
        if tag == "O":
            rows[place] = (tag, f"{integer(random)},1")
        elif tag in "NF" and random.random() < 0.3:
            opening, symbol = random.choice(_RANDOM_LINES)
            rows[place] = (tag, opening + formula(random, symbol).replace("z", "x"))
        else:
            rows[place] = (tag, random.choice([mutated, damaged_text])(random, text))
    text = _as_json(random, rows) if random.random() < 0.2 else "".join(f"%{t} A999999 {row}\n" for t, row in rows)
    return damaged_bytes(random, text) if random.random() < 0.15 else text.encode()


def _as_json(random, rows):
    def tagged(tags):
        return [text for tag, text in rows if tag in tags]

    record = {"number": 999999, "formula": tagged("F")}
    record |= {key: "".join(tagged(tags)) for key, tags in (("data", "STU"), ("name", "N"), ("offset", "O"))}
    data = {"results": [record]}
    if random.random() < 0.6:
        damage_json(random, data, record)
    return json.dumps(data, indent=1)


def run(data):
    Path("input").write_bytes(data)
    try:
        entries = list(read_entries("input"))
    except certdf.InputError as error:
        print(error, file=sys.stderr)
        return 2
    with html_report("report.html", certdf.__version__, certificates_saved=False) as page:
        for entry in entries:
            if findings := tuple(audit_entry(entry)):
                page.add(findings)
                print(*table.rows(findings, 120), *(json_line(finding, saved=False) for finding in findings))
            for finding in findings:
                print(finding.detail.replace("past the limit", "too much"), file=sys.stderr)
    return 0
