"""Sweeps of solvers whose cost is known, to check the times that a sweep reports."""
