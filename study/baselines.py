"""Released configs name this plug-in. `triangle-scan` and `filtered-scan` are now built in."""
