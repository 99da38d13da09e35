"""The command line and the JSON that the peers of `edaflow solve` share."""

import json
import signal
import sys
import time
from collections.abc import Callable

Answer = tuple[bool, list[int] | None]  # whether it is proved, and the variables that are true


def serve(solve: Callable[[str, float], Answer], *, is_anytime: bool) -> None:
    """Arguments: a file and a time limit. A solver with no answer until it ends is killed then."""
    path, limit = sys.argv[1], float(sys.argv[2])
    if not is_anytime:
        signal.setitimer(signal.ITIMER_REAL, limit)
    started = time.perf_counter()
    proved, true = solve(path, limit)
    print(
        "\n"
        + json.dumps({"proved": proved, "true": true, "seconds": time.perf_counter() - started})
    )
