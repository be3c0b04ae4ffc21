"""What the rest of the harness speaks of: columns, statuses, records, limits, methods and units."""
