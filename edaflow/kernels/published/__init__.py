"""The inner loops of the published methods, where the engine's own kernels do not serve."""
