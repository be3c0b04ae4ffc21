"""How a config is written: YAML with line numbers, lists and ranges, and checked mappings."""
