"""Asymptotics of closed-form generating functions that need not be D-finite."""
