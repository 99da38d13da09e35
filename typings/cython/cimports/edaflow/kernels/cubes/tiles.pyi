from cython.cimports.edaflow.kernels.native import Span, Vec

TILE: int
HAS_ALL: int
HAS_NONE: int

class Sweep:
    tiles: Vec[int]
    passed: Vec[int]
    layers: Vec[int]
    steps: int
    def run(
        self,
        test: int,
        literals: Span[int],
        users: Span[int],
        stride: int,
        among: Span[int],
        rows: Span[int],
    ) -> None: ...

def count_paths() -> int: ...
def use_path(path: int) -> None: ...
