"""How much of a folder of OEIS entries is decided, and how many typed recurrences are read.

    python benchmarks/oeis.py FOLDER [--list]

FOLDER holds `entries/` and `recurrence-lines.tsv`, which has an A-number and a line on each row.
"""

import argparse
import re
import time
from collections import Counter
from pathlib import Path

from certdf.files import read_text
from certdf.oeis.auditing.findings import audit_entry
from certdf.oeis.auditing.relations import degree, shifts_of
from certdf.oeis.reading.claims import claims_of
from certdf.oeis.reading.entries import Entry, read_entries


def measure_entries(folder: Path, is_listing: bool) -> None:
    started, processor = time.perf_counter(), time.process_time()
    entries = [entry for path in sorted(folder.iterdir()) for entry in read_entries(path)]
    findings = [finding for entry in entries for finding in audit_entry(entry)]
    decided = {x.entry for x in findings if x.kind == "asymptotic" and x.verdict in ("confirmed", "refuted")}
    wall, processor = time.perf_counter() - started, time.process_time() - processor
    share = len(decided) / len(entries)
    print(f"entries with an asymptotic claim decided: {len(decided)} of {len(entries)} ({share:.1%})")
    print(f"time: {wall:.0f} s, of which {processor:.0f} s on the processor")
    counts = Counter(finding.verdict for finding in findings).most_common()
    print("findings:", ", ".join(f"{count} {verdict}" for verdict, count in counts))
    for finding in findings if is_listing else ():
        if finding.verdict in ("refuted", "shifted", "proved-later"):
            print(f"  {finding.entry}:{finding.line} {finding.verdict}: {finding.detail}")


def states_a_recurrence(text: str) -> bool:
    """A test that does not depend on the reader: a term with a shifted index, other than in a quotient."""
    return re.search(r"\b\d*[a-z]\(n ?[-+] ?\d+\)", re.sub(r"a\(n\+1\)/a\(n\)", "", text)) is not None


def is_read(number: str, text: str) -> bool:
    claims = claims_of(Entry(number, "", 0, (), ((1, "F", text),)))
    read = (claim for claim in claims if claim.kind == "recurrence" and claim.problem is None)
    return any(len(shifts_of(claim)) > 1 and max(map(degree, claim.sides)) == 1 for claim in read)


def measure_recurrences(table: Path, is_listing: bool) -> None:
    rows = [row.partition("\t")[::2] for row in read_text(table).splitlines() if row]
    stating = [(number, text) for number, text in rows if states_a_recurrence(text)]
    missed = [(number, text) for number, text in stating if not is_read(number, text)]
    read = len(stating) - len(missed)
    print(f"linear recurrences read: {read} of {len(stating)} ({read / len(stating):.1%}), in {len(rows)} lines")
    for number, text in missed if is_listing else ():
        print(f"  {number} {text[:200]}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--list", action="store_true", help="show the faults found and the lines not read")
    options = parser.parse_args()
    measure_recurrences(options.folder / "recurrence-lines.tsv", options.list)
    measure_entries(options.folder / "entries", options.list)
