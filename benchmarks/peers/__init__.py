"""Other people's solvers, each as a command that prints one JSON object."""
