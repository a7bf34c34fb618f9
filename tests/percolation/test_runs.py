"""Long runs: the store, and what stops and spreads them."""

import errno
import fcntl
import re
import resource
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack

import pandas as pd
import psutil
import pytest

from rgc_verify import InputError, generate, percolate
from rgc_verify.files.run_store import RunWriter, read_run
from rgc_verify.percolation import cluster
from rgc_verify.percolation.study import Study

STUDY = ([24], 1500, ["pebble"])
COMMAND = [sys.executable, "-m", "rgc_verify", "percolate", "--size", "24", "--trials", "1500"]


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    percolate(*STUDY, out=folder)
    return (folder / "trials.csv").read_bytes()


def wait_for_rows(folder, process):
    while not (folder / "trials.csv").exists() or (folder / "trials.csv").stat().st_size < 1000:
        assert process.poll() is None
        time.sleep(0.005)


def resumes(folder, whole):
    kept = read_run(folder).rows
    assert 0 < len(kept) < STUDY[1]
    done = []
    percolate(*STUDY, out=folder, progress=lambda *report: done.append(report))
    return len(done) - 1 == STUDY[1] - len(kept) and (folder / "trials.csv").read_bytes() == whole


def test_pandas_opens_the_store_and_more_extends_it(tmp_path):
    percolate([8], 5, ["pebble"], out=tmp_path)
    result = percolate([8, 10], 7, ["pebble", "rgc3"], out=tmp_path)
    assert result == percolate([8, 10], 7, ["pebble", "rgc3"])
    means = pd.read_csv(tmp_path / "trials.csv").groupby(["size", "method"]).density.mean()
    assert list(means) == pytest.approx([summary.mean_density for summary in result.results])
    assert percolate([8], 3, out=tmp_path) == percolate([8], 3)
    assert len(read_run(tmp_path).rows) == 28


@pytest.mark.parametrize("line_end", [b"\r\n", b"\r"])
def test_a_store_saved_with_other_line_ends_loses_nothing(tmp_path, line_end):
    percolate([8], 5, out=tmp_path)
    path = tmp_path / "trials.csv"
    path.write_bytes(path.read_bytes().replace(b"\n", line_end))
    percolate([9], 1, out=tmp_path)
    assert len(read_run(tmp_path).rows) == 6


@pytest.mark.slow
@pytest.mark.parametrize(("stop", "code"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_a_stopped_run_resumes(tmp_path, whole, stop, code):
    def hear_interrupts():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen([*COMMAND, "--out", tmp_path], preexec_fn=hear_interrupts) as process:
        wait_for_rows(tmp_path, process)
        process.send_signal(stop)
    assert process.returncode == code
    assert resumes(tmp_path, whole)


@pytest.mark.slow
def test_a_full_disk_tears_a_line_and_loses_nothing(tmp_path, whole):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5003, 5003))

    done = subprocess.run(
        [*COMMAND, "--out", tmp_path], preexec_fn=limit_files, capture_output=True, text=True
    )
    assert done.returncode == 2
    assert "the same command resumes" in done.stderr
    assert not (tmp_path / "trials.csv").read_bytes().endswith(b"\n")
    assert resumes(tmp_path, whole)


def test_conflicts_and_a_second_writer_are_refused(tmp_path):
    percolate([6], 2, out=tmp_path)
    before = (tmp_path / "trials.csv").read_bytes()
    for options, cause in (({"seed": 1}, "seed 0, not 1"), ({"densities": [6]}, "mode threshold")):
        with pytest.raises(InputError, match=cause):
            percolate([6], 3, out=tmp_path, **options)
    with (
        RunWriter(tmp_path, Study((6,), 2, ("pebble",), 0, ())),
        pytest.raises(InputError, match="another run"),
    ):
        percolate([6], 3, out=tmp_path)
    assert (tmp_path / "trials.csv").read_bytes() == before


@pytest.mark.parametrize("code", [errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP])
def test_a_file_system_without_locks_is_named(cli, monkeypatch, code):
    def flock(*_):
        raise OSError(code, "refused")

    monkeypatch.setattr(fcntl, "flock", flock)
    run = cli("percolate", "--size", 6, "--out", "run")
    assert (run.code, len(run.err.splitlines())) == (2, 1)
    assert "no file locks" in run.err


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("trials.csv", "6,1,", "6,0,", "line 3: this trial is there twice"),
        ("trials.csv", "6,0,pebble,", "6,0,pebble,1", "line 2: the density"),
        ("trials.csv", "6,0,", "6,x,", "line 2"),
        ("trials.csv", "size,", "L,", "line 1"),
        ("run.json", '"version": 1', '"version": 4', "version 4"),
        ("run.json", "{", "", "not valid JSON"),
    ],
)
def test_a_damaged_store_is_named_and_left_alone(tmp_path, name, old, new, cause):
    percolate([6], 2, out=tmp_path)
    damaged = (tmp_path / name).read_text().replace(old, new)
    (tmp_path / name).write_text(damaged)
    with pytest.raises(InputError, match=cause):
        percolate([6], 3, out=tmp_path)
    assert (tmp_path / name).read_text() == damaged


@pytest.mark.parametrize(("name", "densities"), [("run-v1", []), ("fixed-density-run-v1", [6, 7])])
def test_released_runs_open_and_their_samples_are_thrown_alike(root, tmp_path, name, densities):
    shutil.copytree(root / "tests/stored" / name, tmp_path / name)
    assert len(read_run(tmp_path / name).rows) == 6 * max(len(densities), 1)
    study = ([12], 4, ["contact", "rgc5"])
    extended = percolate(*study, densities=densities, seed=5, out=tmp_path / name)
    assert extended == percolate(*study, densities=densities, seed=5)


IN_SPACE = {"dimension": 3, "aspect": [5, 7.5], "boundary": "periodic", "seed": 5}
IN_PLANE = {"spread": [0, 0.3], "waviness": 60, "alignment": 0.4, "walls": "along", "seed": 5}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("space-run-v2", IN_SPACE),
        ("thick-run-v2", IN_SPACE | {"shape": "thick"}),
        ("material-run-v2", IN_PLANE),
        ("fixed-density-run-v2", IN_SPACE | {"shape": "curved", "densities": [8]}),
    ],
)
def test_version_2_runs_open_and_their_samples_are_thrown_alike(root, tmp_path, name, options):
    shutil.copytree(root / "tests/stored" / name, tmp_path / name)
    stored = read_run(tmp_path / name).rows.values()
    assert len(stored) == 8
    study = ([4], 3, {row.method for row in stored})
    assert percolate(*study, **options, out=tmp_path / name) == percolate(*study, **options)


def test_more_materials_extend_a_store_and_other_settings_are_refused(tmp_path):
    percolate([5], 2, spread=0.3, out=tmp_path / "new")
    percolate([5], 2, out=tmp_path / "new")
    assert percolate([5], 2, spread=[0, 0.3], out=tmp_path / "new") == percolate(
        [5], 2, spread=[0, 0.3]
    )
    assert list(pd.read_csv(tmp_path / "new/trials.csv").spread) == [0, 0, 0.3, 0.3]
    percolate([5], 2, out=tmp_path / "old")
    for folder, options, cause in (
        ("old", {"spread": 0.3}, "plain rods"),
        ("new", {"spread": 0.3, "walls": "along"}, "walls across, not along"),
        ("new", {"dimension": 3, "aspect": 5}, "dimension 2, not 3"),
    ):
        with pytest.raises(InputError, match=cause):
            percolate([5], 2, out=tmp_path / folder, **options)


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("run.json", '"periodic"', '"open"', "material is damaged"),
        ("run.json", '"material"', '"matter"', "material is damaged"),
        ("run.json", '"walls": "across",', "", "material is damaged"),
        ("run.json", '"like": null', '"like": {"digest": 1}', "material is damaged"),
        ("run.json", '"periodic"', '"walls"', "line 2: the density"),
        ("trials.csv", "\n7.5,0,", "\n,0,", "line 6: rods in space need an aspect"),
        ("trials.csv", "\n5,0,", "\n5,nan,", "line 2: the spread"),
    ],
)
def test_a_damaged_version_2_store_is_named(root, tmp_path, name, old, new, cause):
    shutil.copytree(root / "tests/stored/space-run-v2", tmp_path, dirs_exist_ok=True)
    (tmp_path / name).write_text((tmp_path / name).read_text().replace(old, new))
    with pytest.raises(InputError, match=cause):
        read_run(tmp_path)


class Dask:
    """A scheduler and workers on loopback, started with the manual's commands."""

    def __init__(self, stack, folder, manual):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = str(probe.getsockname()[1])
        self.address = f"tcp://127.0.0.1:{self.port}"
        self.stack, self.folder = stack, folder
        self.manual = manual.replace(":8786", f":{self.port}").replace(":8787", ":0")

    def start(self, role, *more, release=None):
        arguments = re.search(rf"^\$ dask ({role} .*) &", self.manual, re.MULTILINE)[1].split()
        assert {"--host", "--dashboard-address"} < set(arguments)
        if release:
            preload = self.folder / "other_release.py"
            preload.write_text(f"import rgc_verify\nrgc_verify.__version__ = {release!r}\n")
            more = (*more, "--preload", preload)
        command = [sys.executable, "-m", "dask", *arguments, *more]
        process = self.stack.enter_context(
            subprocess.Popen(command, cwd=self.folder, stderr=subprocess.DEVNULL)
        )
        self.stack.callback(process.kill)
        return process

    def scheduler(self, **options):
        from distributed import Client

        process = self.start("scheduler", "--port", self.port, **options)
        self.client = Client(self.address, timeout=90, set_as_default=False)
        self.stack.enter_context(self.client)
        return process

    def worker(self, **options):
        count = len(self.client.nthreads())
        process = self.start("worker", "--no-nanny", **options)
        self.client.wait_for_workers(count + 1, timeout=90)
        return process


@pytest.fixture
def dask(root, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "_WINDOW", 50)
    with ExitStack() as stack:
        yield Dask(stack, tmp_path, (root / "docs/percolation.md").read_text("utf-8"))


@pytest.mark.slow
def test_a_real_dask_cluster_that_loses_a_worker(dask, tmp_path, whole):
    processes = [dask.scheduler(), dask.worker(), dask.worker()]
    sockets = [each for one in processes for each in psutil.Process(one.pid).net_connections()]
    assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}

    def kill_one_midway(stage, done, total):
        if done > total / 2:
            processes[1].kill()

    percolate(*STUDY, scheduler=dask.address, out=tmp_path / "run", progress=kill_one_midway)
    assert len(dask.client.nthreads()) == 1
    assert (tmp_path / "run/trials.csv").read_bytes() == whole
    options = {"like": generate(4, 5, dimension=3, aspect=6), "methods": ["contact"]}
    assert percolate([4], 3, scheduler=dask.address, **options) == percolate([4], 3, **options)
    options = {"moduli": True, "diameter": 0.02, "densities": [9]}
    here = [(row.seed, row.rank, row.elastic) for row in percolate([5], 2, **options).rows]
    there = percolate([5], 2, scheduler=dask.address, **options).rows
    assert [(row.seed, row.rank, row.elastic) for row in there] == here


def test_a_scheduler_of_another_release_is_refused(dask):
    dask.scheduler(release="0.0.1")
    with pytest.raises(InputError, match=r"scheduler has rgc-verify 0\.0\.1"):
        percolate([6], 2, scheduler=dask.address)


@pytest.mark.slow
def test_a_worker_of_another_release_is_refused_early_or_late(dask, tmp_path, monkeypatch):
    notices = []

    def join_late(notice, *_):
        notices.append(notice)
        dask.worker(release="0.0.1")

    dask.scheduler()
    monkeypatch.setattr(cluster._log, "warning", join_late)
    for folder in ("late", "early"):
        with pytest.raises(InputError, match=r"worker .* has rgc-verify 0\.0\.1"):
            percolate([6], 2, scheduler=dask.address, out=tmp_path / folder)
    assert ["no workers" in notice for notice in notices] == [True]
    assert not read_run(tmp_path / "late").rows
    assert not (tmp_path / "early").exists()


@pytest.mark.slow
@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGTERM])
def test_a_lost_scheduler_is_one_line_and_the_run_resumes(dask, tmp_path, whole, stop):
    scheduler = dask.scheduler()
    dask.worker()
    dask.client.close()
    command = [*COMMAND, "--scheduler", dask.address, "--out", tmp_path / "run"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        dask.stack.callback(process.kill)
        wait_for_rows(tmp_path / "run", process)
        scheduler.send_signal(stop)
        lines = process.communicate(timeout=120)[1].splitlines()
    assert process.returncode == 2
    assert [line for line in lines if not line.startswith("trials")] == [
        f"error: lost the Dask scheduler at {dask.address}; finished trials are kept, and the "
        "same command resumes"
    ]
    assert resumes(tmp_path / "run", whole)
