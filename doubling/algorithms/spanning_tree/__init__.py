"""Algorithms for spanning trees."""
