"""The nodes that sequences and series are built from."""
