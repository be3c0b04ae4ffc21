"""Outside programs as solvers: their keys, their files, calling them, and their output."""
