"""Loading plug-ins, and the digests of code that decide whether a stored result still stands."""
