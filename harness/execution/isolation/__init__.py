"""Calling a function in a fork, under limits of time and memory that hold in compiled code."""
