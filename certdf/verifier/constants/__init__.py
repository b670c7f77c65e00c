"""Irrational constants as symbols of the ring (spec/constants.md).

A polynomial in them is 0 if their relations reduce it to 0, and is not 0 if an enclosure says so. Otherwise checking
stops. So no rule assumes that constants are independent. Start at `declarations`; `laws` justifies each relation, and
`field` has the test for 0.
"""
