"""The published methods, each composed from the engine's parts. See docs/methods.md."""
