"""Carrying out runs, under limits.

::

    sweep (or Dask worker)
    └─ keeper        ends all below it as soon as the sweep or the worker is gone
       └─ worker     has imported and compiled everything, and watches its child
          └─ child   a fork that makes one instance, or does one run

To count instructions, the worker runs under Valgrind.
"""
