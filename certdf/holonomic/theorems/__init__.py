"""Identities, definitions, terms and closed forms, each with its certificate."""
