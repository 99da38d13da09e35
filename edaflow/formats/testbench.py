"""A Verilog testbench that applies each pattern, compares the response, and ends in PASS or FAIL.

It drives the module that `edaflow convert` writes, or any flat netlist with the same names. In
place of a scan chain, it forces the flip-flops' outputs and reads their data nets.
"""

from collections.abc import Iterable

from edaflow.formats.netlists import wrapped
from edaflow.formats.verilog_writer import identifier, interface
from edaflow.model.patterns import Patterns, response_names

WRITES = (Patterns,)

_TEXT = """\
// {count} test patterns. An x in a response is not compared.
module {bench};
  reg [0:{last_input}] stimulus;
  wire [0:{last_output}] response;
  integer applied = 0, failed = 0, at;

  {module} dut ({ports});
{scan}
  task check(input [0:{last_input}] pattern, input [0:{last_output}] expected);
    reg wrong;
    begin
      stimulus = pattern;
      #100 applied = applied + 1;
      wrong = 0;
      for (at = 0; at <= {last_output}; at = at + 1)
        if (expected[at] !== 1'bx && response[at] !== expected[at]) wrong = 1;
      if (wrong) $display("pattern %0d: expected %b, got %b", applied, expected, response);
      failed = failed + wrong;
    end
  endtask

  initial begin
{calls}\
    if (failed) $fatal(1, "FAIL: %0d of %0d patterns", failed, applied);
    $display("PASS: %0d patterns", applied);
    $finish;
  end
endmodule
"""
_LONGEST_CONSTANT = 1024  # bits; simulators limit the length of a token


def write(patterns: Patterns) -> str:
    circuit, module, outputs, _ = interface(patterns.subject("a testbench"))
    ports = [f".{identifier(net)}(stimulus[{at}])" for at, net in enumerate(circuit.inputs)]
    ports += [f".{identifier(port)}(response[{at}])" for at, port in enumerate(outputs)]
    scan = []
    for at, net in enumerate(circuit.flip_flops, len(circuit.inputs)):
        scan.append(f"  wire state{at} = stimulus[{at}];\n")
        scan.append(f"  initial force dut.{identifier(net)} = state{at};\n")
    for at, net in enumerate(response_names(circuit)[len(outputs) :], len(outputs)):
        scan.append(f"  assign response[{at}] = dut.{identifier(net)};\n")
    pairs = zip(patterns, patterns.responses, strict=True)
    return _TEXT.format(
        count=len(patterns),
        bench=identifier(f"{module}_test"),
        module=identifier(module),
        last_input=max(len(circuit.scan_inputs) - 1, 0),
        last_output=len(circuit.scan_output_nets) - 1,
        ports=_listed(ports),
        scan="".join(scan),
        calls="".join(f"    check({_constant(s or '0')}, {_constant(r)});\n" for s, r in pairs),
    )


def _listed(items: Iterable[str]) -> str:
    return wrapped([f"{item}," for item in items], "\n      ").removesuffix(",")


def _constant(bits: str) -> str:
    parts = [bits[at : at + _LONGEST_CONSTANT] for at in range(0, len(bits), _LONGEST_CONSTANT)]
    text = _listed(f"{len(part)}'b{part.lower()}" for part in parts)
    return text if len(parts) == 1 else f"{{{text}}}"
