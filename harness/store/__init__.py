"""A results folder: its records, how they are written, judged and read, and their provenance."""

from harness.model.records import RUNS, SWEEPS
from harness.store.journal import FORMAT, Journal, read_runs, read_sweeps

__all__ = ["FORMAT", "RUNS", "SWEEPS", "Journal", "read_runs", "read_sweeps"]
