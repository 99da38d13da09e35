"""Routing: a layout becomes an RCS problem, and its solution becomes routes."""
