"""Stuck-at faults on a network of AND and XOR nodes: simulation, search and compaction."""
