"""Sweeps as benchmarks of asv (airspeed velocity), which follows them across commits."""
