"""MinCostSat: the search state, the searches, and the portfolio that runs them together."""
