"""A forward DRAT checker, written for clarity. It shares no code with the solver."""

from collections import Counter, defaultdict


class Checker:
    def __init__(self, clauses):
        self.copies = Counter()
        self.containing = defaultdict(set)
        self.short = set()
        for clause in clauses:
            self.add(frozenset(clause))

    def add(self, clause):
        self.copies[clause] += 1
        for literal in clause:
            self.containing[literal].add(clause)
        if len(clause) < 2:
            self.short.add(clause)

    def delete(self, clause):
        if not self.copies[clause]:
            raise ValueError(f"{sorted(clause)} is deleted but not present")
        self.copies[clause] -= 1
        if not self.copies[clause]:
            self.short.discard(clause)
            for literal in clause:
                self.containing[literal].remove(clause)

    def propagates_to_conflict(self, false):
        """Whether unit propagation fails once the literals in `false` are false."""
        false = set(false)
        if any(-literal in false for literal in false):
            return True
        pending = [self.short, *(self.containing[literal] for literal in false)]
        for clauses in pending:
            for clause in clauses:
                rest = clause - false
                if not rest:
                    return True
                if len(rest) == 1 and (negation := -min(rest)) not in false:
                    false.add(negation)
                    pending.append(self.containing[negation])
        return False

    def allows(self, lemma):
        if self.propagates_to_conflict(lemma):
            return True
        return bool(lemma) and all(
            self.propagates_to_conflict({*lemma, *(other - {-lemma[0]})})
            for other in self.containing[-lemma[0]]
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
