"""Enclosures of transition matrices, values and integrals (spec/numerical.md).

The claims are `transition`, `value` and `integral`. A route (`routes`) cuts a path into disks. On each, the local
basis (`local_bases`) is summed in balls (`step_matrices`, `summation`), with a proved bound on the error (`tails`).
`structure` knows the singular points of an operator over Q, and `field_structure` those of one with constants.
`branches` shows where the continued series is its formula. Soundness depends on neither `costs` nor `tuning`.
"""
