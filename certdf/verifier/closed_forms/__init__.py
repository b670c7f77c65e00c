"""Asymptotics of the coefficients of closed forms that need not be D-finite (spec/closed-forms.md).

Either a disk is shown to hold no singularities but the listed ones, whose expansions are transferred, or Hayman's
theorems give a saddle-point formula. Start at `singular_points.read_analysis`, or at `saddle.check_saddle`.
"""
