"""Flattens the modules of a BLIF or Verilog file into one netlist."""

from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from edaflow.model.errors import InputError
from edaflow.model.gates import Cubes, Gate
from edaflow.model.netlist import MAX_NETS, FreshNames, Netlist


class Cell(NamedTuple):
    name: str  # of the net that it drives
    kind: Gate
    pins: list[str]
    line: int
    cubes: Cubes = ()
    initial: str = "0"
    clock: str | None = None


class Instance(NamedTuple):
    module: str
    name: str
    connections: dict[str | int, list[str]]  # from a port's name or position to the nets outside
    line: int


@dataclass
class Module:
    """`inputs` and `outputs` come with their lines. `ports` has the nets of each, in order."""

    name: str
    inputs: list[tuple[str, int]] = field(default_factory=list)
    outputs: list[tuple[str, int]] = field(default_factory=list)
    ports: dict[str, list[str]] = field(default_factory=dict)
    body: list[Cell | Instance] = field(default_factory=list)

    @property
    def instances(self) -> list[Instance]:
        return [item for item in self.body if isinstance(item, Instance)]

    @property
    def nets(self) -> dict[str, None]:
        """Every name that it mentions, in order."""
        names = [name for name, _ in self.inputs + self.outputs]
        for item in self.body:
            if isinstance(item, Cell):
                names += [item.name, *item.pins]
            else:
                names += chain.from_iterable(item.connections.values())
        return dict.fromkeys(names)


def flattened(top: Module, modules: dict[str, Module], path: str) -> list[Cell]:
    """The cells of `top` and all below it. A net inside an instance is called `instance.net`."""
    if not top.instances:
        return [item for item in top.body if isinstance(item, Cell)]
    _check_tree(top, modules, path)
    fresh, cells = FreshNames(top.nets), []
    stack = [(iter(top.body), {net: net for net in top.nets}, "")]
    while stack:
        items, outer, prefix = stack[-1]
        item = next(items, None)
        if item is None:
            stack.pop()
        elif isinstance(item, Cell):
            pins, clock = [outer[pin] for pin in item.pins], outer.get(item.clock or "")
            cells.append(item._replace(name=outer[item.name], pins=pins, clock=clock))
        else:
            module, inside = modules[item.module], f"{prefix}{item.name}."
            bound = {port: outer[net] for port, net in _connections(item, module, path).items()}
            inner = {net: bound.get(net) or fresh.like(inside + net) for net in module.nets}
            stack.append((iter(module.body), inner, inside))
    return cells


def fill(netlist: Netlist, top: Module, cells: list[Cell]) -> None:
    for name, line in top.inputs:
        netlist.add(name, Gate.INPUT, (), line)
    for name, line in top.outputs:
        netlist.add_output(name, line)
    for cell in cells:
        netlist.add(cell.name, cell.kind, cell.pins, cell.line, cell.cubes)
        if cell.initial != "0":
            netlist.initial[cell.name] = cell.initial


def _connections(instance: Instance, module: Module, path: str) -> dict[str, str]:
    connections: dict[str, str] = {}
    ports: dict[str | int, list[str]] = dict(enumerate(module.ports.values()))
    ports.update(module.ports.items())
    for key, nets in instance.connections.items():
        port = key + 1 if isinstance(key, int) else key
        if key not in ports:
            raise InputError(f"{module.name} has no port {port}", path, instance.line)
        if len(nets) != len(ports[key]):
            cause = f"port {port} of {module.name} has {len(ports[key])} bits, not {len(nets)}"
            raise InputError(cause, path, instance.line)
        connections.update(zip(ports[key], nets, strict=True))
    return connections


def _check_tree(top: Module, modules: dict[str, Module], path: str) -> None:
    """Refuse a missing module, one that holds itself, and a design too large, before expanding."""
    sizes: dict[str, int | None] = {top.name: None}  # None while a module is being measured
    stack = [(top, iter(top.instances))]
    while stack:
        module, instances = stack[-1]
        instance = next(instances, None)
        if instance is None:
            size = len(module.body) + sum(sizes[each.module] or 0 for each in module.instances)
            if size > MAX_NETS:
                raise InputError(
                    f"{module.name} has more than the limit of {MAX_NETS:,} gates", path
                )
            sizes[stack.pop()[0].name] = size
        elif instance.module not in modules:
            cause = f"{instance.module} is not defined in this file; cell libraries are not read"
            raise InputError(cause, path, instance.line)
        elif instance.module not in sizes:
            sizes[instance.module] = None
            stack.append((modules[instance.module], iter(modules[instance.module].instances)))
        elif sizes[instance.module] is None:
            raise InputError(f"{instance.module} contains itself", path, instance.line)
