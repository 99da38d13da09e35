from cython.cimports.edaflow.kernels.native import Lists, Vec

from edaflow.model.rows import Rows

class Node:
    room: int
    length: int
    price: int
    only: int
    x: int
    y: int
    x_high: int
    y_high: int
    visit: int
    before: int
    cost: int

def copy_indices(copy: Vec[int], items: object, limit: int) -> int: ...
def copy_rows(copy: Lists[int], rows: Rows, limit: int) -> int: ...
def transpose(rows: Lists[int], columns: Lists[int], count: int) -> int: ...
