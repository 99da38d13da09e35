"""Whether a test set, whoever made it, detects every fault that has a test."""

from edaflow.model.circuit import Circuit
from edaflow.model.faults import Faults
from edaflow.model.patterns import Patterns
from edaflow.model.result import Verdict
from edaflow.model.run import Run
from edaflow.testgen.context import TESTABLE, Context
from edaflow.testgen.grading import check_detections, grade_within
from edaflow.testgen.lowering import unpacked


def check_complete(circuit: Circuit, patterns: Patterns) -> Verdict:
    """The checker confirms each detection and miss. That a fault is redundant rests on SAT."""
    run, faults = Run(time_limit=None), Faults(circuit)
    graded = grade_within(run, faults, patterns, None, dictionary=False)
    context = Context(run, faults, [faults.named(name) for name in graded.missed])
    context.survey.try_random()
    if not context.with_outcome(TESTABLE):
        context.settle()
    counts = {"faults": graded.faults, "detected": graded.detected}
    for fault in context.with_outcome(TESTABLE)[:1]:
        test = unpacked(*context.survey.tests())[context.survey.witness_numbers()[fault]]
        check_detections(faults, [context.targets[fault]], [0], [test])
        name = graded.missed[fault]
        details = {**counts, "fault": name, "test": test}
        return Verdict(False, f"it misses {name}, which {test} detects", len(patterns), details)
    message = f"it detects {graded.detected} of {graded.faults} faults"
    return Verdict(True, f"{message}, and {graded.cost} are redundant", len(patterns), counts)
