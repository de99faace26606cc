"""The maintainers' tools: the benchmark, and the generators of committed files."""
