"""The `certdf` command."""

from certdf.cli.program import main

__all__ = ["main"]
