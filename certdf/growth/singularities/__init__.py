"""Expansions of the coefficients of a closed form, from its singularities or its saddle point."""
