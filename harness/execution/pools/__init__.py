"""The workers of a sweep: on this machine, on Dask or on Slurm."""
