"""Variable orders by min-cut placement, and the BDDs that are built in them."""
