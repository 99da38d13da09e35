"""Everything that edaflow raises on purpose."""


class EdaflowError(Exception):
    """A fault with a `cause`, and the `path` and `line` where it has them."""

    def __init__(self, cause: str, path: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, path, line)
        self.cause, self.path, self.line = cause, path, line

    def __str__(self) -> str:
        return located(self.cause, self.path, self.line)


class InputError(EdaflowError, ValueError):
    """A file or an argument is malformed, or past a stated limit."""


class OutputError(EdaflowError):
    """An answer could not be written. An older file at that path is intact."""


class WorkerError(EdaflowError):
    """The worker on one input of a batch died or failed."""


class InternalError(EdaflowError):
    """One of our own checks refused one of our own answers: a bug, never a result."""


def located(message: str, path: str | None, line: int | None) -> str:
    """`path:line: message`, as compilers write it."""
    if path is None:
        return message if line is None else f"line {line}: {message}"
    return f"{path}: {message}" if line is None else f"{path}:{line}: {message}"
