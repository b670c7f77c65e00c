"""What every certificate rests on (spec/format.md, and spec/exact.md, Forms).

It proves nothing by itself. `graph` admits the nodes, `ring`, `forms` and `generators` are the algebra in which the
exact rules compute, and `statement` prints a theorem. Start at `graph`.

`budget` and `metered_ring` only bound the work. So does each call of `check`, `spend`, `pay` or `keep` in a rule:
it can stop the verifier, and changes no value. A reader who checks soundness can skip them all.
"""
