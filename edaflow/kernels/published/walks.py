"""The published ways to choose a flip: WalkSAT, GSAT, UnitWalk, eclipse's tabu search, and wpack.

Each runs until `flips.steps` reaches `last_step`, or `flips` has counted `budget` ticks of work.
"""

import cython
from cython.cimports.edaflow.kernels.native import Span, Vec, f64, i32, i64, u8
from cython.cimports.edaflow.kernels.published.flips import HARD, HARD_WEIGHT, Flips
from cython.cimports.edaflow.kernels.watch import Watch

NONE = cython.declare(i32, -1)
NOISE = cython.declare(f64, 0.5)  # WalkSAT's
SAMPLE = cython.declare(i64, 32)  # the broken clauses that wpack looks at in one step
FORESIGHT = cython.declare(i32, 3)  # flips: from a route to its claim, a rival claim and its route
FORESIGHT_TICKS = cython.declare(i64, 200_000)  # in one step, after which it looks no further ahead


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def any_of(flips: Flips, items: Span[i32]) -> i32:
    return items[flips.rng.below(items.size())]


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def is_false(flips: Flips, literal: i32) -> cython.bint:
    return flips.values[literal >> 1] != literal & 1


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def step(flips: Flips, variable: i32) -> cython.void:
    flips.steps += 1
    flips.work += 30
    if variable != NONE:
        flips.flip(variable)


def walksat(flips: Flips, soft_too: cython.bint, last_step: i64, budget: i64) -> bool:
    """Mend a random broken constraint, hard ones first. True once nothing is left to mend."""
    with cython.nogil:
        while flips.steps < last_step and flips.work < budget:
            broken: Span[i32] = flips.broken_hard.view()
            if broken.empty() and soft_too:
                broken = flips.broken_soft.view()
            if broken.empty():
                break
            step(flips, least_breaking(flips, flips.members(any_of(flips, broken))))
    return flips.broken_hard.empty() and (not soft_too or flips.broken_soft.empty())


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def least_breaking(flips: Flips, literals: Span[i32]) -> i32:
    """A flip that breaks nothing if there is one, or else by chance a random one."""
    best: i32 = NONE
    chance: i32 = NONE
    least: f64 = 1e300
    count: i64 = 0
    for literal in literals:
        if is_false(flips, literal):
            variable: i32 = literal >> 1
            harm: f64 = flips.breaks[variable] + flips.harm_to_rows(variable)
            harm -= 1e-9 * (flips.makes[variable] + flips.rng.fraction())
            if harm < least:
                best, least = variable, harm
            count += 1
            if not flips.rng.below(count):
                chance = variable
    flips.work += 12 * literals.size()
    return chance if least > 0 and flips.rng.fraction() < NOISE else best


def gsat(flips: Flips, last_step: i64, budget: i64) -> bool:
    """Make the best flip of all, and of equals the one made longest ago. True once all holds."""
    with cython.nogil:
        while flips.steps < last_step and flips.work < budget and flips.best_cost:
            best: i32 = NONE
            least: f64 = 1e300
            for variable in range(flips.variables):
                harm: f64 = flips.breaks[variable] - flips.makes[variable]
                if not flips.shortfall.empty():
                    harm += flips.harm_to_rows(variable)
                if harm < least or (
                    harm == least and flips.flipped_at[variable] < flips.flipped_at[best]
                ):
                    best, least = variable, harm
            flips.work += 3 * flips.variables
            step(flips, best)
    return not flips.best_cost


@cython.final
@cython.cclass
class UnitWalk:
    """Sets variables in a random order, and lets unit propagation overrule their old values.

    It sees the hard clauses only.
    """

    flips: Flips
    watch: Watch  # one period of a large problem outlasts a slice
    order: Vec[i32]
    is_set: Vec[u8]
    left: Vec[i32]  # by clause: its literals that are not set; 0 once it is satisfied or broken
    open: i64  # clauses
    units: Vec[i32]
    choices: i64  # the variables that propagation did not set

    def __init__(self, flips: Flips, watch: Watch) -> None:
        self.flips, self.watch = flips, watch
        for variable in range(flips.variables):
            self.order.push_back(variable)

    def immunity(self) -> float:
        """The share of the variables that a random assignment gets to choose. It moves the walk."""
        with cython.nogil:
            self.period(True)
        return cython.cast(f64, self.choices) / max(1, self.flips.variables)

    def run(self, last_step: i64, budget: i64) -> bool:
        """True once every hard constraint holds."""
        with cython.nogil:
            while self.flips.steps < last_step and self.flips.work < budget:
                if self.flips.broken_hard.empty():
                    break
                before: i64 = self.flips.steps
                self.period(False)
                if self.flips.steps == before:
                    step(self.flips, NONE if self.order.empty() else self.order[0])
                self.flips.steps = before + 1 + self.order.size()
        return self.flips.broken_hard.empty()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def period(self, at_random: cython.bint) -> i32:
        self.is_set.assign(self.order.size(), False)
        self.left.assign(self.flips.clauses, 0)
        self.open = self.choices = 0
        for clause in range(self.flips.clauses):
            if self.flips.group[clause] == HARD:
                self.left[clause] = self.flips.members(clause).size()
                self.open += self.left[clause] > 0
                if self.left[clause] == 1:
                    self.units.push_back(clause)
        for at in range(self.order.size()):
            other: i64 = at + self.flips.rng.below(self.order.size() - at)
            variable: i32 = self.order[other]
            self.order[other] = self.order[at]
            self.order[at] = variable
            self.propagate()
            if self.open and not self.is_set[variable]:
                self.choices += 1
                value: i32 = self.flips.rng.word() & 1 if at_random else self.flips.values[variable]
                self.set(2 * variable + value)
        self.flips.work += 8 * self.flips.layout.size
        return self.propagate()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def propagate(self) -> i32:
        while not self.units.empty():
            at: i64 = self.flips.rng.below(self.units.size())
            clause: i32 = self.units[at]
            self.units[at] = self.units.back()
            self.units.pop()
            if self.left[clause]:
                for literal in self.flips.members(clause):
                    if not self.is_set[literal >> 1]:
                        self.set(literal ^ self.is_opposed(literal))
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_opposed(self, literal: i32) -> cython.bint:
        """Whether the variable's present value is a unit clause too."""
        if is_false(self.flips, literal):
            for clause in self.flips.layout.occurrences[literal ^ 1]:
                if self.left[clause] == 1:
                    return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def set(self, literal: i32) -> i32:
        self.is_set[literal >> 1] = True
        if is_false(self.flips, literal):
            step(self.flips, literal >> 1)
        for clause in self.flips.layout.occurrences[literal]:
            self.open -= self.left[clause] > 0
            self.left[clause] = 0
        for clause in self.flips.layout.occurrences[literal ^ 1]:
            if self.left[clause]:
                self.left[clause] -= 1
                self.open -= self.left[clause] == 0
                if self.left[clause] == 1:
                    self.units.push_back(clause)
        return self.watch.spend(500 + 50 * self.flips.layout.occurrences[literal].size())


@cython.final
@cython.cclass
class TabuSearch:
    """eclipse's search around a solution: mend what is broken, or else drop something that pays."""

    flips: Flips
    tenure: i64
    random_share: f64
    greedy_share: f64
    price: Vec[f64]  # by literal, scaled to break ties only

    def __init__(self, flips: Flips, tenure: i64, random_share: f64, greedy_share: f64) -> None:
        self.flips, self.tenure = flips, tenure
        self.random_share, self.greedy_share = random_share, greedy_share
        self.price.assign(2 * flips.values.size(), 0)
        dearest: f64 = 1
        for price in flips.prices.view():
            dearest = max(dearest, price)
        for clause in range(flips.layout.hard_clauses, flips.clauses):
            if flips.members(clause).size() == 1:
                literal: i32 = flips.members(clause)[0] ^ 1
                self.price[literal] = flips.prices[flips.group[clause]] / dearest

    def run(self, last_step: i64, budget: i64) -> bool:
        """True once a solution pays nothing."""
        with cython.nogil:
            while self.flips.steps < last_step and self.flips.work < budget:
                if not self.flips.best_cost:
                    break
                step(self.flips, self.choose())
        return not self.flips.best_cost

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self) -> i32:
        chance: f64 = self.flips.rng.fraction()
        variable: i32 = NONE
        if chance < self.random_share and self.flips.variables:
            variable = self.flips.rng.below(self.flips.variables)
        elif chance < self.random_share + self.greedy_share:
            variable = self.best_of_all()
        elif not self.flips.broken_hard.empty():
            variable = self.best_in(any_of(self.flips, self.flips.broken_hard.view()))
        else:
            variable = self.best_in(any_of(self.flips, self.flips.broken_soft.view()))
        return NONE if variable == NONE or self.is_tabu(variable) else variable

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_tabu(self, variable: i32) -> cython.bint:
        return self.flips.steps - self.flips.flipped_at[variable] < self.tenure

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def harm(self, variable: i32) -> f64:
        """The rise in broken constraints; then in cost; then chance."""
        literal: i32 = 2 * variable + self.flips.values[variable]
        harm: f64 = self.flips.breaks[variable] - self.flips.makes[variable]
        if not self.flips.shortfall.empty():
            harm += self.flips.harm_to_rows(variable)
        harm += self.price[literal ^ 1] - self.price[literal]
        return harm + 1e-6 * self.flips.rng.fraction()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def best_in(self, constraint: i32) -> i32:
        best: i32 = NONE
        least: f64 = 1e300
        for literal in self.flips.members(constraint):
            if is_false(self.flips, literal):
                harm: f64 = self.harm(literal >> 1)
                if harm < least:
                    best, least = literal >> 1, harm
        self.flips.work += 5 * self.flips.members(constraint).size()
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def best_of_all(self) -> i32:
        best: i32 = NONE
        least: f64 = 1e300
        for variable in range(self.flips.variables):
            harm: f64 = self.harm(variable)
            if harm < least:
                best, least = variable, harm
        self.flips.work += 4 * self.flips.variables
        return best


@cython.final
@cython.cclass
class Packer:
    """wpack: complete the groups that lack least, and push out whatever stands in the way."""

    flips: Flips
    tenure: i64
    global_share: f64
    mean_price: f64
    change: Vec[i32]  # by group: what a flip does to its broken clauses; 0 between uses
    best: i32
    most: f64
    last_tick: i64  # of this step's foresight

    def __init__(self, flips: Flips, tenure: i64, global_share: f64) -> None:
        self.flips, self.tenure, self.global_share = flips, tenure, global_share
        self.change.assign(flips.prices.size(), 0)
        for price in flips.prices.view():
            self.mean_price += cython.cast(f64, price) / flips.prices.size()

    def run(self, last_step: i64, budget: i64) -> bool:
        """True once a solution pays nothing."""
        with cython.nogil:
            while self.flips.steps < last_step and self.flips.work < budget:
                if not self.flips.best_cost:
                    break
                step(self.flips, self.choose())
        return not self.flips.best_cost

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self) -> i32:
        self.best, self.most = NONE, -1e300
        self.last_tick = self.flips.work + FORESIGHT_TICKS
        broken: Span[i32] = self.flips.broken_soft.view()
        if not self.flips.broken_hard.empty():
            self.consider(any_of(self.flips, self.flips.broken_hard.view()))
        elif self.flips.rng.fraction() < self.global_share:
            first: i64 = self.flips.rng.below(broken.size())
            for at in range(min(SAMPLE, broken.size())):
                self.consider(broken[(first + at) % broken.size()])
        else:
            self.consider(self.in_smallest_group(broken))
        return self.best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def in_smallest_group(self, broken: Span[i32]) -> i32:
        best: i32 = any_of(self.flips, broken)
        for _ in range(min(SAMPLE, broken.size() - 1)):
            clause: i32 = any_of(self.flips, broken)
            missing: i32 = self.flips.missing[self.flips.group[clause]]
            if missing < self.flips.missing[self.flips.group[best]]:
                best = clause
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def consider(self, constraint: i32) -> cython.void:
        """Weigh the flips that help this constraint. A tabu one serves if there is no other."""
        for literal in self.flips.members(constraint):
            if is_false(self.flips, literal):
                age: i64 = self.flips.steps - self.flips.flipped_at[literal >> 1]
                gain: f64 = age - 1e12
                if age >= self.tenure + self.flips.rng.below(self.tenure + 1):
                    gain = self.gain(literal) - self.toll(literal, FORESIGHT)
                    gain += 1e-3 * self.flips.rng.fraction()
                if gain > self.most:
                    self.best, self.most = literal >> 1, gain
            self.flips.work += 10

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def gain(self, literal: i32) -> f64:
        """In mean prices: the groups that making `literal` true completes, less what it breaks."""
        variable: i32 = literal >> 1
        gain: f64 = self.flips.makes[variable] - self.flips.breaks[variable]
        gain = (gain - self.flips.harm_to_rows(variable)) / cython.cast(f64, HARD_WEIGHT)
        starts: Span[i32] = self.flips.layout.occurrences.starts.view()
        for side in range(2):
            for clause in self.flips.layout.occurrences[literal ^ side]:
                if self.flips.group[clause] != HARD and self.flips.satisfiers[clause] == side:
                    self.change[self.flips.group[clause]] += 2 * side - 1
        first, last = starts[2 * variable], starts[2 * variable + 2]
        for clause in self.flips.layout.occurrences.items.slice(first, last):
            group: i32 = self.flips.group[clause]
            if group != HARD and self.change[group]:
                missing: i32 = self.flips.missing[group]
                completed: i32 = (missing + self.change[group] == 0) - (missing == 0)
                gain += completed * (self.flips.prices[group] / self.mean_price)
                self.change[group] = 0
        self.flips.work += 4 * (last - first)
        return gain

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def toll(self, literal: i32, depth: i32) -> f64:
        """What mending the binary clauses that a flip breaks would lose, beyond 1 for each."""
        toll: f64 = 0
        is_harmless: cython.bint = self.flips.breaks[literal >> 1] < HARD_WEIGHT
        if not depth or is_harmless or self.flips.work > self.last_tick:
            return 0
        for clause in self.flips.layout.occurrences[literal ^ 1]:
            if self.flips.satisfiers[clause] == 1 and self.flips.group[clause] == HARD:
                pair: Span[i32] = self.flips.layout.clauses[clause]
                if pair.size() == 2 and self.flips.work <= self.last_tick:
                    other: i32 = pair[0] ^ pair[1] ^ literal ^ 1
                    toll += self.toll(other, depth - 1) - self.gain(other) - 1
        self.flips.work += 3 * self.flips.layout.occurrences[literal ^ 1].size()
        return toll
