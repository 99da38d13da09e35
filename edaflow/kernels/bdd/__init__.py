"""The evaluator of variable orders: builds a BDD under a node budget, and reorders it."""
