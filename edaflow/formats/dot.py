"""A small BDD for Graphviz. Low edges are dashed, and an edge that inverts ends in a ring."""

from edaflow.model.bdd import Bdd
from edaflow.model.errors import OutputError

WRITES = (Bdd,)
MAX_DRAWN_NODES = 2000


def write(bdd: Bdd) -> str:
    if len(bdd) > MAX_DRAWN_NODES:
        raise OutputError(f"{len(bdd)} nodes are too many to draw; DOT takes {MAX_DRAWN_NODES}")
    lines = ["digraph bdd {", '  n0 [label="1" shape=box];']
    ranks: dict[int, list[str]] = {}
    for node, (level, low, high) in enumerate(bdd.table.inner_nodes(), 1):
        ranks.setdefault(level, []).append(f"n{node};")
        lines.append(f"  n{node} [label={_quoted(bdd.labels[bdd.table.order[level]])}];")
        lines += [_edge(f"n{node}", low, "dashed"), _edge(f"n{node}", high, "solid")]
    for at, (name, root) in enumerate(zip(bdd.outputs, bdd.table.roots, strict=True)):
        ranks.setdefault(-1, []).append(f"f{at};")
        lines += [f"  f{at} [label={_quoted(name)} shape=none];", _edge(f"f{at}", root, "solid")]
    lines += [f"  {{rank=same; {' '.join(ranks[level])}}}" for level in sorted(ranks)]
    return "\n".join([*lines, "}", ""])


def _edge(tail: str, edge: int, style: str) -> str:
    return f"  {tail} -> n{edge >> 1} [style={style}{' arrowhead=odot' if edge & 1 else ''}];"


def _quoted(name: str) -> str:
    escaped = name.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    return f'"{escaped}"'
