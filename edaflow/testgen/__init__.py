"""Stuck-at test patterns: grading, the fewest specified bits, and small complete sets."""
