TRUE: int
FALSE: int
NONE: int

class Node:
    label: int
    low: int
    high: int
    link: int
    def __init__(self, label: int, low: int, high: int, link: int) -> None: ...

class Memo:
    first: int
    second: int
    result: int
    def __init__(self, first: int, second: int, result: int) -> None: ...

class Frame:
    first: int
    second: int
    first_low: int
    second_low: int
    level: int
    high: int
    flip: int

class Residue:
    first: int
    second: int
    edge: int
    def __init__(self, first: int, second: int, edge: int) -> None: ...

class Branch:
    residue: Residue
    level: int
    trail: int

def mix(first: int, second: int) -> int: ...
def redirected(node: int, edge: int) -> int: ...
