"""The formats that have keywords or a layout of their own, one in each file."""
