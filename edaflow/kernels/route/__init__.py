"""Routing: conflict graphs, colouring, exclusivity rows, negotiation, cuts and graph XML."""
