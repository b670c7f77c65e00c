"""Trees to terms in several integer variables."""
