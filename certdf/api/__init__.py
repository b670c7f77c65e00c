"""The public library: sequences, series, proofs and certified results."""
