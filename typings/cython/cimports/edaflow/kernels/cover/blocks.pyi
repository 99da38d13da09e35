from cython.cimports.edaflow.kernels.native import Span

class Block:
    coefficient: list[float]
    row: list[int]

class Pressure:
    force: float
    stiffness: float

def dot(column: Span[Block], values: Span[float]) -> float: ...
def pressure(column: Span[Block], pull: Span[float]) -> Pressure: ...
def subtract(column: Span[Block], times: float, values: Span[float]) -> None: ...
