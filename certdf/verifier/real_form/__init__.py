"""That a formula with real terms restates an expansion, or is its leading term (spec/real-form.md).

Each wave is the real part of some terms, and the error covers all others. Start at `restatement`.
"""
