"""Algorithms for subset sums."""
