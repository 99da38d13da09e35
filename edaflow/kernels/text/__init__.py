"""Tokenisers. Each raises `ValueError(cause, offset)` at the first byte that it cannot take."""
