"""Auditing many entries: resumption, the table and the HTML report (docs/bulk.md)."""
