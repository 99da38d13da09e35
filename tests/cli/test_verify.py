import pytest

WCNF = "h 1 2 0\n3 -1 0\n2 -2 0\n1 -3 0\n"


@pytest.mark.parametrize(
    "answer",
    [
        "o 9\no 2\ns OPTIMUM FOUND\nv 010\n",
        "c spaced\r\nv 0 1\r\nv 0\r\n",
        "s SATISFIABLE\nv -1 2\nv -3 0\n",
        "SAT\n-1 2 -3 0\n",
        "v 2\n",
        '{"cost": 2, "true_variables": ["2"]}\n',
    ],
)
def test_forms_of_a_solution(cli, file, answer):
    outcome = cli("verify", file("a.wcnf", WCNF), file("a.sol", answer), "--json")
    assert (outcome.code, outcome.json["ok"], outcome.json["cost"]) == (0, True, 2)


@pytest.mark.parametrize(
    ("answer", "code", "cause"),
    [
        ("v 001\n", 1, "breaks the hard row (1 or 2)"),
        ("o 1\nv 010\n", 1, "its cost is 2, not the 1"),
        ("v 2\nv 7\n", 2, "a.sol:2: the problem has no variable '7'"),
        ("v 2 -2\n", 2, "both true and false"),
        ("v 01\n", 2, "2 values for 3 variables"),
        ("o two\nv 010\n", 2, "a.sol:1: expected 'o' and a whole number"),
        ("s UNSATISFIABLE\n", 2, "no solution to check"),
        ("", 2, "no 'v' line"),
        ("{", 2, "not valid JSON"),
    ],
)
def test_wrong_and_unreadable_solutions(cli, file, answer, code, cause):
    outcome = cli("verify", file("a.wcnf", WCNF), file("a.sol", answer))
    assert outcome.code == code
    assert cause in outcome.out + outcome.err


@pytest.mark.parametrize(
    ("name", "flags"),
    [("cell_choice.opb", []), ("stuck_half_adder.cnf", ["--objective", "maxsat"])],
)
def test_accepts_what_solve_writes(cli, netlists, tmp_path, name, flags):
    assert cli("solve", netlists / name, "-o", tmp_path / "a.sol", *flags).code == 0
    assert cli("verify", netlists / name, tmp_path / "a.sol", *flags).out.startswith("right")


def test_a_cover_and_its_counterexample(cli, file):
    spec = file("or.pla", ".i 2\n.o 1\n01 1\n1- 1\n")
    assert cli("verify", spec, file("good.pla", ".i 2\n.o 1\n-1 1\n1- 1\n")).code == 0
    outcome = cli("verify", spec, file("bad.pla", ".i 2\n.o 1\n1- 1\n"), "--json")
    assert (outcome.code, outcome.json["counterexample"]) == (1, "01")


def test_a_cover_of_a_circuit(cli, file):
    circuit = file("c.bench", "INPUT(a)\nINPUT(b)\nOUTPUT(y)\nq = DFF(y)\ny = AND(a, b, q)\n")
    head = ".i 3\n.o 2\n.ilb a b q\n.ob y q.next\n"
    assert cli("verify", circuit, file("right.pla", head + "111 11\n"), "--json").json["cost"] == 1
    wrong = cli("verify", circuit, file("wrong.pla", head + "11- 11\n"), "--json")
    assert (wrong.code, wrong.json["counterexample"]) == (1, "110")


@pytest.mark.parametrize(("gate", "code"), [("XOR", 0), ("OR", 0), ("NAND", 1)])
def test_a_circuit_for_a_function_with_dont_cares(cli, file, gate, code):
    spec = file("f.pla", ".i 2\n.o 1\n01 1\n10 1\n11 -\n")
    answer = file("f.bench", f"INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = {gate}(a, b)\n")
    outcome = cli("verify", spec, answer, "--json")
    assert (outcome.code, outcome.json["cost"]) == (code, None)
