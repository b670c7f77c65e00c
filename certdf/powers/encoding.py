"""The certificate around a claim that needs no nodes."""

from typing import Any


def certificate(kind: str, keys: dict[str, Any]) -> dict[str, Any]:
    header = {"format": "certdf", "version": 1, "index": "n", "variable": "z", "parameters": [], "generators": 0}
    return {**header, "nodes": [], "steps": [], "claim": {"kind": kind, **keys}}
