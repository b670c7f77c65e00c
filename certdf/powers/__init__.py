"""Powers and compositions of series: Arbogast's rules for symbolic coefficients, and FLINT for rational ones."""
