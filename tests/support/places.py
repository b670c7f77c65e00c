"""Where the tests find the checkout."""

from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]
FROZEN_FOLDER = REPOSITORY / "tests" / "frozen"
