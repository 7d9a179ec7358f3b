"""Sweeps: one formula for every combination of the values of its arguments."""
