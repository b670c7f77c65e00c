"""Enclosures of transition matrices, values and integrals (spec/numerical.md).

A route cuts a path into disks. On each, local series are summed in balls with a proved bound on the tail.
Start at `transition`, then read `routes`, `local_bases` and `tails`.
"""
