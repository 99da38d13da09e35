"""Two-level minimisation: a PLA becomes a covering problem, and its solution a cover."""
