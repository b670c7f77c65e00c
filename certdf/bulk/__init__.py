"""Many entries or certificates at once: worker processes, resumption and reports (docs/bulk.md)."""
