"""kyupy reads the netlist and our STIL file, and simulates a fault on each of its own lines."""

import re

import numpy as np
import pytest

import edaflow as ef

pytest.importorskip("kyupy.bench", exc_type=ImportError)  # its parser fails on Python 3.15
from kyupy import bench, logic, stil
from kyupy.logic_sim import LogicSim


class Simulation:
    def __init__(self, path, patterns, folder):
        ef.write(patterns, folder / "patterns.stil")
        self.circuit, self.file = bench.load(str(path)), stil.load(str(folder / "patterns.stil"))
        self.tests = self.file.tests(self.circuit)
        self.expected = self.file.responses(self.circuit)
        self.observed = (self.expected != logic.UNASSIGNED).any(axis=1)

    def responses(self, **fault):
        count = self.tests.shape[1]
        simulator = LogicSim(self.circuit, sims=count, m=2)
        simulator.s[0] = logic.mv_to_bp(self.tests)
        simulator.s_to_c()
        simulator.c_prop(**fault)
        simulator.c_to_s()
        return logic.bp_to_mv(simulator.s[1])[self.observed, :count] & 1

    def missed_stems(self):
        good = self.responses()
        return {
            f"{name}/{value}"
            for name, gate in self.circuit.cells.items()
            for value in (0, 1)
            if np.array_equal(
                good, self.responses(fault_line=gate.outs[0].index, fault_model=value)
            )
        }


def check(original, folder):
    """kyupy takes an output that gates read for an input, so each output gets a buffer."""
    path, port = folder / "buffered.bench", r"OUTPUT(\1_out)\n\1_out = BUFF(\1)"
    path.write_text(re.sub(r"OUTPUT\((\w+)\)", port, original.read_text()))
    circuit = ef.read(path)
    result = ef.generate_tests(circuit, threads=1)
    theirs = Simulation(path, result.solution, folder)
    assert np.array_equal(theirs.responses(), theirs.expected[theirs.observed] & 1)
    stems = [f"{name}/{value}" for name in theirs.circuit.cells for value in (0, 1)]
    assert theirs.missed_stems() == set(result.redundant_faults).intersection(stems)
    few = ef.grade(circuit, result.solution[:2], faults=stems)
    assert Simulation(path, few.solution, folder).missed_stems() == set(few.missed) != set()


@pytest.mark.parametrize("name", ["adder4", "comparator", "decade_counter"])
def test_our_netlists(netlists, tmp_path, name):
    check(netlists / f"{name}.bench", tmp_path)


def test_a_public_netlist(shared, tmp_path):
    check(shared / "data" / "circuits" / "iscas89" / "s27.bench", tmp_path)


def test_open_bits_are_read_back_as_unassigned(netlists, tmp_path):
    path = netlists / "decade_counter.bench"
    patterns = ef.generate_tests(ef.read(path), fill="x", threads=1).solution
    theirs = Simulation(path, patterns, tmp_path)
    rows = [
        at
        for at, node in enumerate(theirs.circuit.s_nodes)
        if node.name in ("enable", "q0", "q1", "q2", "q3")
    ]
    symbols = {logic.ZERO: "0", logic.ONE: "1", logic.UNASSIGNED: "X"}
    assert ["".join(map(symbols.get, column)) for column in theirs.tests[rows].T] == list(patterns)
