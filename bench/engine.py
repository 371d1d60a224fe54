"""The engine's workloads. They measure wall time, so the machine must be otherwise idle."""

import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from kernels import Line, duration, growth
from timing import BENCH, PROGRAM, Baseline, timed, words_of

ONE_POINT = "simulate A7 -L 50 -M 1000 --decoder ml --epsilon 0.81 --frames 60000"


def master_share(launcher: subprocess.Popen[bytes]) -> float:
    """The share of a core that rank 0, the launcher's first child, used until it exited."""
    start, share = time.monotonic(), 0.0
    while launcher.poll() is None:
        try:
            children = Path(f"/proc/{launcher.pid}/task/{launcher.pid}/children").read_text()
            fields = Path(f"/proc/{children.split()[0]}/stat").read_text().split()
            ticks = int(fields[13]) + int(fields[14])
            share = ticks / os.sysconf("SC_CLK_TCK") / (time.monotonic() - start)
        except (OSError, IndexError):
            pass  # It has not started yet, or has just ended.
        time.sleep(0.05)
    return share


def under_mpi(arguments: str, workers: int) -> tuple[float, float]:
    start = time.monotonic()
    launcher = subprocess.Popen(["mpirun", "-n", str(workers + 1), *words_of(arguments)],
                                cwd=BENCH, stdout=subprocess.DEVNULL)
    share = master_share(launcher)
    if launcher.returncode != 0:
        raise SystemExit(f"this failed under mpirun: {arguments}")
    return time.monotonic() - start, share


def two_workers(_: Baseline) -> Iterator[Line]:
    for name, arguments in (("mixed sweep", "run mixed_sweep.toml"), ("one point", ONE_POINT)):
        one, (two, share) = under_mpi(arguments, 1)[0], under_mpi(arguments, 2)
        yield (f"2 MPI workers against 1, {name}", f"{duration(two)} / {duration(one)}", "",
               f"{one / two:.2f}×", "≥ 1.85×" + ("" if one / two >= 1.85 else " MISSED"),
               f"master {share:.1%} of a core" + ("" if share < 0.03 else " MISSED"))


def small_units(_: Baseline) -> Iterator[Line]:
    for name, launcher in (("threads", ""), ("3 ranks", "mpirun -n 3")):
        with tempfile.TemporaryDirectory() as folder:
            large, small = (
                timed(launcher.split() + words_of(f"info A7 -L 1:{count} -o {folder}/{count}.h5"))
                for count in (100_000, 10_000))
        rate = 100_000 / large.wall
        yield (f"100,000 small units into HDF5, {name}", f"{rate:,.0f} a second", "", "",
               "≥ 5,000" + ("" if rate >= 5000 else " MISSED"), "")
        yield growth(f"100,000 / 10,000 units, {name} ({large.mebibytes:.0f} / "
                     f"{small.mebibytes:.0f} MiB)", large.wall, small.wall, 12)


def simulated_cluster(_: Baseline) -> Iterator[Line]:
    with tempfile.TemporaryDirectory() as folder:
        run = timed([str(PROGRAM.with_name("simulated_cluster")), "cluster_sweep.toml", "4096",
                     f"{folder}/scratch.h5"])
    yield "scheduler", run.output.strip(), "", "", "≥ 90%", ""
