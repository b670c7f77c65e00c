"""Check certificates with this folder alone: python -m verifier FILE..."""

import argparse
import sys
from pathlib import Path

from . import check
from .kernel.budget import BYTES, Budget
from .kernel.stops import BeyondLimit, Rejection


def main() -> int:
    """The exit status is 0 if every file proves a theorem, else 1 (rejected), 2 (unreadable) or 3 (past a limit)."""
    parser = argparse.ArgumentParser(description="Print the theorem that each certdf certificate proves.")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--effort", type=int, default=1, help="multiply the limits by this factor")
    arguments = parser.parse_args()
    failures = []
    for path in arguments.files:
        try:
            Budget(arguments.effort).check(BYTES, path.stat().st_size)
            theorem = check(path.read_bytes(), arguments.effort)
        except (Rejection, OSError, BeyondLimit) as error:
            status = 1 if isinstance(error, Rejection) else 2 if isinstance(error, OSError) else 3
            print(
                f"{ascii(str(path))}: {('rejected', 'unreadable', 'undecided')[status - 1]}: {error}", file=sys.stderr
            )
            failures.append(status)
        else:
            print(f"{theorem.verdict}: {theorem.statement}\n({theorem.method})")
    return min(failures, default=0)


if __name__ == "__main__":
    sys.exit(main())
