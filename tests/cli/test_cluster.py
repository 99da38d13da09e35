"""A real Dask scheduler with two workers, all on 127.0.0.1 and with no dashboard."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import pytest

distributed = pytest.importorskip("distributed")
LOCAL = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class Cluster(NamedTuple):
    address: str
    workers: list[subprocess.Popen]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """The workers sit in a folder of their own, where relative paths find nothing."""
    folder, processes = tmp_path_factory.mktemp("cluster"), []
    environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[2])}

    def start(*words):
        command = [sys.executable, "-m", "dask", *words, *LOCAL]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        processes.append(subprocess.Popen(command, cwd=folder, env=environment, **quiet))

    try:
        start("scheduler", "--port", "0", "--scheduler-file", "at.json")
        while not ((at := folder / "at.json").exists() and at.read_text().endswith("}")):
            assert processes[0].poll() is None
            time.sleep(0.1)
        address = json.loads(at.read_text())["address"]
        for _ in range(2):
            start("worker", address, "--no-nanny", "--nthreads", "1")
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield Cluster(address, processes[1:])
    finally:
        for process in processes:
            process.kill()
            process.wait()


def without_times(objects):
    return [{k: v for k, v in fields.items() if k != "seconds"} for fields in objects]


def test_a_batch_survives_a_worker_and_equals_a_local_run(
    cli, cluster, netlists, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    sources = sorted(netlists.glob("*.pla")) * 40
    names = [shutil.copy(source, f"{at}.pla") for at, source in enumerate(sources)]
    local = cli("minimize", *names, "--json", "--out-dir", "here")
    command = [sys.executable, "-m", "edaflow", "minimize", *names, "--json", "--out-dir", "there"]
    with subprocess.Popen(
        [*command, "--quiet", "--scheduler", cluster.address],
        stdout=subprocess.PIPE,
        env={**os.environ, "PYTHONPATH": str(netlists.parent)},
    ) as process:
        lines = [process.stdout.readline()]
        cluster.workers[0].kill()
        lines += process.stdout
    assert process.returncode == 0
    assert without_times(map(json.loads, lines)) == without_times(local.objects)
    for answer in Path("here").glob("*.pla"):
        assert Path("there", answer.name).read_text() == answer.read_text()


def test_a_scheduler_needs_an_address(cli, netlists):
    outcome = cli("minimize", netlists / "adder.pla", "--scheduler", " ")
    assert outcome.code == 2 and "needs an address" in outcome.err
