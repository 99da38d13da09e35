"""The clause-learning solver, a module for each technique. docs/sat-solver.md is the map."""
