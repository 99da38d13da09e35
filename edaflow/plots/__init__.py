"""Pictures of answers, one to a file. They need matplotlib, which is the `plot` extra."""
