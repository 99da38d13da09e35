import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest

import edaflow as ef
from edaflow.batch.pool import Pool


def rows_or_death(pla):
    return os._exit(9) if len(pla) == 1 else len(pla)


def spawning_pool(workers):
    return ProcessPoolExecutor(workers, mp_context=multiprocessing.get_context("spawn"))


@pytest.fixture
def paths(tmp_path):
    for rows in (1, 2, 3):
        lines = "".join(f"{row:02b} 1\n" for row in range(rows))
        (tmp_path / f"{rows}.pla").write_text(f".i 2\n.o 1\n{lines}")
    return [tmp_path / f"{rows}.pla" for rows in (2, 1, 3)]


@pytest.mark.parametrize("executor", [None, ThreadPoolExecutor, spawning_pool])
def test_results_and_errors_come_in_order(paths, tmp_path, executor):
    (bad := tmp_path / "bad.pla").write_text(".i 2\n.o 1\n0 1\n")
    inputs = [paths[0], bad, tmp_path / "missing.pla", paths[2]]
    pool = executor and executor(2)
    first, wrong, missing, last = ef.run_batch(ef.minimize, inputs, executor=pool, seed=5)
    if pool:
        pool.shutdown()
    assert (first.cost, first.seed, last.cost) == (1, 5, 2)
    assert isinstance(wrong, ef.InputError) and (wrong.path, wrong.line) == (str(bad), 3)
    assert isinstance(missing, ef.InputError)


@pytest.mark.parametrize("executor", [Pool, spawning_pool])
def test_a_dead_worker_costs_only_its_input(paths, executor):
    with executor(2) as pool:
        first, dead, last = ef.run_batch(rows_or_death, paths, executor=pool)
    assert (first, last) == (2, 3)
    assert isinstance(dead, ef.WorkerError) and dead.path == str(paths[1])


def test_one_path_is_not_taken_for_its_letters():
    with pytest.raises(ef.InputError, match="several paths"):
        ef.run_batch(ef.minimize, "a.pla")


def test_an_executor_that_takes_no_more_work_gives_errors(netlists):
    with ThreadPoolExecutor() as closed:
        pass
    (outcome,) = ef.run_batch(ef.minimize, [netlists / "adder.pla"], executor=closed)
    assert isinstance(outcome, ef.WorkerError)
