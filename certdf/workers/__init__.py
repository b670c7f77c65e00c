"""Many jobs at once, in processes whose time and memory are bounded (docs/bulk.md)."""
