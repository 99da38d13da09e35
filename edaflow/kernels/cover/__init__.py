"""The covering table and what works on it: reductions, LP bounds, cuts and searches."""
