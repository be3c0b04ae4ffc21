"""A worker process, and what it does for one run."""
