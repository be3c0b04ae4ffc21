"""Plain tables, such as edge lists, matrices and points. `kinds` works out which a file holds."""
