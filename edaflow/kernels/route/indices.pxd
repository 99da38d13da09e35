# What the routing kernels share: a maze's node, and copies of indices that are known to be in range.
from edaflow.kernels.native cimport Lists, Span, Vec, as_ints, i32, i64

cdef struct Node:
    i32 room  # capacity less load
    i32 length  # -1 if no net may pass
    i32 price
    i32 only  # the dead end that is its one successor, or -1
    i32 x, y, x_high, y_high
    i32 visit  # the last search to reach it; `before` and `cost` are that search's
    i32 before  # a node, or for a node of the tree so far, ~ its position
    i32 cost

cdef inline i32 copy_indices(Vec[i32]& copy, object items, i64 limit) except -1:
    cdef i64 at
    copy.copy(as_ints(items))
    for at in range(copy.size()):
        if not 0 <= copy[at] < limit:
            raise ValueError("an index is out of range")
    return 0

cdef inline i32 copy_rows(Lists[i32]& copy, object rows, i64 limit) except -1:
    cdef i64 row
    copy_indices(copy.items, rows.literals, limit)
    copy_indices(copy.starts, rows.starts, copy.items.size() + 1)
    if copy.starts.empty() or copy.starts[0] or copy.starts.back() != copy.items.size():
        raise ValueError("row starts do not span the items")
    for row in range(copy.size()):
        if copy.starts[row] > copy.starts[row + 1]:
            raise ValueError("row starts decrease")
    return 0

# For each index below `count`, the rows that hold it, in rising order.
cdef inline i32 transpose(Lists[i32]& rows, Lists[i32]& columns, i64 count) except -1:
    cdef i64 at, row
    columns.starts.assign(count + 2, 0)
    columns.items.resize(rows.items.size())
    for at in range(rows.items.size()):
        columns.starts[rows.items[at] + 2] += 1
    for at in range(count):
        columns.starts[at + 2] += columns.starts[at + 1]
    for row in range(rows.size()):
        for at in range(rows.starts[row], rows.starts[row + 1]):
            columns.items[columns.starts[rows.items[at] + 1]] = row
            columns.starts[rows.items[at] + 1] += 1
    columns.starts.pop()
    return 0
