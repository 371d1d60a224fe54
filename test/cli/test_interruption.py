"""Kills, signals, torn writes and full disks lose no saved work."""

import os
import random
import resource
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from result_files import contents, wait_until

SWEEP = """
ensemble = "A7"
decoder = "ml"
[[task]]
analysis = "simulate"
L = [6, 10]
M = 100
epsilon = [0.78, 0.82]
frames = 40000
failures = 20000
[[task]]
analysis = "threshold"
L = "2:9"
tolerance = 1e-4
"""
RUN = "run s.toml -o r.h5 --checkpoint 0.02"
ENDLESS = "simulate A7 -L 10 -M 100 --epsilon 0.8 --frames 1e12 -o r.h5"
HALF_ENDLESS = "simulate A7 -L 10 -M 100 --epsilon 0.1,0.95 --frames 1e12 --failures 10 -o r.h5"
ONE_LONG_UNIT = "simulate A7 -L 1e7 -M 1000 --window 6 --epsilon 0.5 --frames 1 -o r.h5"


@pytest.fixture
def uninterrupted(scgldpc):
    Path("s.toml").write_text(SWEEP)
    scgldpc.run("run s.toml -o whole.h5")
    return contents("whole.h5")


def saved(scgldpc):
    return scgldpc.rows("status r.h5")[0] if Path("r.h5").exists() else {"frames": -1}


def ranks_of(launcher):
    """The process ids of a launcher's ranks, the master first."""
    def rank(pid):
        entries = Path(f"/proc/{pid}/environ").read_bytes().split(b"\0")
        return next(entry for entry in entries if entry.startswith(b"OMPI_COMM_WORLD_RANK="))

    children = Path(f"/proc/{launcher.pid}/task/{launcher.pid}/children").read_text().split()
    return sorted(map(int, children), key=rank)


def test_kills_at_seeded_moments(scgldpc, uninterrupted):
    moments = random.Random(1)
    frames = 0
    for _ in range(40):
        process = scgldpc.start(RUN + " --jobs 2")
        time.sleep(moments.uniform(0, 0.12))
        process.kill()
        process.wait()
        if Path("r.h5").exists():
            contents("r.h5")
            before, frames = frames, saved(scgldpc)["frames"]
            # Only frames that were tallied ahead of a limit on failures may be dropped.
            assert frames >= before or saved(scgldpc)["done"] > 0
    scgldpc.run(RUN)
    assert contents("r.h5") == uninterrupted
    assert sorted(item.name for item in Path().iterdir()) == ["r.h5", "s.toml", "whole.h5"]


def test_kills_of_the_master_and_of_workers(scgldpc, uninterrupted):
    moments = random.Random(2)
    for victim in (0, 1, 2, 0, 1, 0):
        before = saved(scgldpc)
        launcher = scgldpc.start(RUN, ranks=3, env={"OMPI_MCA_odls_base_sigkill_timeout": "0"})
        wait_until(lambda: saved(scgldpc) != before or launcher.poll() is not None)
        time.sleep(moments.uniform(0, 0.05))
        try:
            os.kill(ranks_of(launcher)[victim], signal.SIGKILL)
        except (OSError, IndexError, StopIteration):
            pass  # The sweep has ended already.
        launcher.communicate(timeout=60)
        contents("r.h5")
    scgldpc.run(RUN, ranks=3)
    assert contents("r.h5") == uninterrupted


def test_the_file_opens_while_the_job_runs_and_has_one_writer(scgldpc):
    process = scgldpc.start(ENDLESS + " --checkpoint 0.05 --jobs 1")
    wait_until(Path("r.h5").exists)
    wait_until(lambda: np.frombuffer(contents("r.h5")["simulate/frames"], np.int64)[0] > 0)
    assert contents("r.h5")["simulate/status"] == ["pending"]
    assert "another scgldpc is writing" in scgldpc.refusal("info A7 -o r.h5")
    frames = saved(scgldpc)["frames"]
    process.kill()
    process.wait()
    scgldpc.run("info A7 -o r.h5")
    assert saved(scgldpc)["frames"] >= frames


@pytest.mark.parametrize("ranks", [0, 3])
@pytest.mark.parametrize("number, status", [
    (signal.SIGUSR1, 75), (signal.SIGTERM, 143), (signal.SIGINT, 130)])
def test_signals_save_finished_work(scgldpc, ranks, number, status):
    process = scgldpc.start(HALF_ENDLESS + " --checkpoint 1000 --progress bar", ranks=ranks)
    # Only the bar shows that one point is finished, since no checkpoint has saved it.
    bars = ""
    while "1 of 2 units done" not in bars:
        assert (more := process.stderr.read(20))
        bars += more
    process.send_signal(number)
    messages = process.stderr.read()
    # mpirun has a status of its own for the signals that end it.
    assert process.wait(timeout=60) == status or (ranks > 0 and status != 75)
    assert "run the same command again" in messages or (ranks > 0 and status != 75)
    assert saved(scgldpc)["done"] == 1


@pytest.mark.parametrize("ranks", [0, 2])
def test_a_time_limit_does_not_wait_for_a_long_unit(scgldpc, ranks):
    result = scgldpc.run(ONE_LONG_UNIT + " --time-limit 0.7", ranks=ranks, status=75)
    assert "scgldpc " + ONE_LONG_UNIT in result.stderr
    counts, _, unit = scgldpc.rows("status r.h5")
    assert (counts["done"], counts["pending"], unit["status"]) == (0, 1, "pending")


def test_a_failed_unit_is_recorded_and_the_rest_go_on(scgldpc):
    def limit_memory():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))

    if os.environ.get("SCGLDPC_SANITIZED"):
        pytest.skip("AddressSanitizer cannot run under a limit on address space")
    command = "simulate A7 -L 20 -M 10,1500000 --epsilon 0.8 --frames 2 -j 1 --memory 999 -o r.h5"
    rows = scgldpc.rows(command, status=1, preexec_fn=limit_memory)
    assert [(row["status"], row["frames"]) for row in rows] == [("ok", 2), ("failed", None)]
    assert "out of memory" in scgldpc.run("status r.h5").stdout


def test_a_file_size_limit_keeps_earlier_results(scgldpc):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))

    earlier = scgldpc.rows("threshold A7 -o r.h5")
    result = scgldpc.run("info A7 -L 1:3000 -o r.h5", status=1, preexec_fn=limit_files)
    assert "cannot write" in result.stderr
    assert scgldpc.rows("show r.h5 --analysis threshold") == earlier
    assert len(scgldpc.rows("info A7 -L 1:3000 -o r.h5")) == 3000


def test_a_full_disk_keeps_earlier_results(scgldpc):
    Path("disk").mkdir()
    mount = "mount -t tmpfs -o size=300k none disk"
    if subprocess.run(f"unshare -rm {mount}", shell=True).returncode != 0:
        pytest.skip("this machine offers no private mounts")
    script = f"""{mount}
        "$0" threshold A7 -o disk/r.h5 && "$0" info A7 -L 1:3000 -o disk/r.h5
        status=$?; cp disk/* .; exit $status"""
    result = subprocess.run(["unshare", "-rm", "sh", "-c", script, scgldpc.path],
                            capture_output=True, text=True)
    assert result.returncode == 1 and "No space left on device" in result.stderr
    assert contents("r.h5")["threshold/status"] == ["ok"]
    scgldpc.run("info A7 -L 1:3000 -o r.h5")
    assert scgldpc.rows("status r.h5")[0]["done"] == 3001
