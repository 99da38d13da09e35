"""A forward DRAT checker, written for clarity. It shares no code with the solver."""

from collections import Counter, defaultdict


class Checker:
    """A set of clauses is an integer with a bit for each, so one operation treats them all."""

    def __init__(self, clauses):
        self.clauses = []
        self.numbers = defaultdict(list)
        self.present = 0
        self.containing = Counter()
        for clause in clauses:
            self.add(frozenset(clause))

    def add(self, clause):
        bit = 1 << len(self.clauses)
        self.numbers[clause].append(len(self.clauses))
        self.clauses.append(clause)
        self.present |= bit
        for literal in clause:
            self.containing[literal] |= bit

    def delete(self, clause):
        if not self.numbers[clause]:
            raise ValueError(f"{sorted(clause)} is deleted but not present")
        self.present ^= 1 << self.numbers[clause].pop()

    def members(self, bits):
        while bits:
            number = bits.bit_length() - 1
            bits ^= 1 << number
            yield self.clauses[number]

    def propagates_to_conflict(self, false):
        """Whether unit propagation fails once the literals in `false` are false."""
        false = set(false)
        while not any(-literal in false for literal in false):
            unsatisfied, one_open, two_open = self.present, 0, 0
            for literal, clauses in self.containing.items():
                if -literal in false:
                    unsatisfied &= ~clauses
                elif literal not in false:
                    two_open |= one_open & clauses
                    one_open |= clauses
            if unsatisfied & ~one_open:
                break
            units = [min(clause - false) for clause in self.members(unsatisfied & ~two_open)]
            if not units:
                return False
            false.update(-unit for unit in units)
        return True

    def allows(self, lemma):
        if self.propagates_to_conflict(lemma):
            return True
        return bool(lemma) and all(
            self.propagates_to_conflict({*lemma, *(other - {-lemma[0]})})
            for other in self.members(self.present & self.containing[-lemma[0]])
        )


def check_refutation(clauses, proof):
    """Raises ValueError unless the text `proof` derives the empty clause from `clauses`."""
    checker = Checker(clauses)
    for line in proof.decode().splitlines():
        *literals, end = map(int, line.removeprefix("d").split())
        if end != 0:
            raise ValueError(f"{line!r} does not end in 0")
        if line.startswith("d"):
            checker.delete(frozenset(literals))
        elif not checker.allows(literals):
            raise ValueError(f"{line!r} does not follow")
        elif not literals:
            return
        else:
            checker.add(frozenset(literals))
    raise ValueError("the proof ends without the empty clause")
