"""From terms to a conjectured definition."""
