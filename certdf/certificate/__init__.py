"""Certificates as objects: reading, writing and checking. The pydantic models load only when asked for."""

from certdf.certificate.document import Certificate, Theorem, verify

__all__ = ["Certificate", "Theorem", "verify"]
