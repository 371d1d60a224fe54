"""Tables, sweep files and the help."""

import csv
import io
import json
import shlex
import subprocess
from pathlib import Path

import h5py
import pytest


def test_a_command_covers_the_product_in_the_order_given(scgldpc):
    rows = scgldpc.rows("info A15 A7 -L 20,5:2:7 --termination tail-biting,terminated")
    assert [(row["ensemble"], row["L"], row["termination"]) for row in rows] == [
        (name, length, end) for name in ("A15", "A7") for length in (20, 5, 7)
        for end in ("tail-biting", "terminated")]


def test_csv_and_json_hold_the_same_exact_numbers(scgldpc):
    command = "threshold A7 -L 3,4 --tolerance 1e-4"
    lines = list(csv.DictReader(io.StringIO(scgldpc.run(command + " --format csv").stdout)))
    rows = scgldpc.rows(command)
    assert [list(line) for line in lines] == [list(row) for row in rows]
    assert [float(line["threshold"]) for line in lines] == [row["threshold"] for row in rows]
    assert "0.9148" in scgldpc.run(command).stdout


@pytest.mark.parametrize("name", ["=1+1", "@SUM(A1)", "-2", 'a,"b"\nc', "\x1b[2J\\ 符号 $x^$"])
def test_names_stay_text(scgldpc, name):
    Path("e.toml").write_text(f"name = {json.dumps(name)}\ncomponents = [[[3, 3]]]\n")
    result = scgldpc.run("info e.toml -o r.h5 --format csv")
    field = next(csv.DictReader(io.StringIO(result.stdout)))["ensemble"]
    assert field == ("'" + name if name[0] in "=@-" else name)
    assert scgldpc.rows("show r.h5")[0]["ensemble"] == name
    assert "\x1b" not in scgldpc.run("show r.h5").stdout
    with h5py.File("r.h5") as file:
        assert file["info/ensemble"].asstr()[0] == name


def test_a_sweep_has_defaults_and_paths_of_its_own(scgldpc):
    Path("study").mkdir()
    Path("study/mine.toml").write_text('name = "mine"\ncomponents = [[[2, 1]], [[1, 2]]]\n')
    Path("study/s.toml").write_text(
        'seed = 7\nL = 4\noutput = "out/r.h5"\n'
        '[[task]]\nanalysis = "info"\nensemble = ["regular:3,6", "mine.toml"]\npunctured = [1]\n'
        '[[task]]\nAnalysis = "Simulate"\nensemble = "A7"\nL = [2, "5:6"]\nM = 20\n'
        'epsilon = 0.5\nframes = 1e2\n')
    rows = scgldpc.rows("run study/s.toml")
    assert [(row["analysis"], row["L"]) for row in rows] == [
        ("info", 4), ("info", 4), ("simulate", 2), ("simulate", 5), ("simulate", 6)]
    assert (rows[1]["ensemble"], rows[1]["punctured"]) == ("mine", "1")
    assert (rows[2]["seed"], rows[2]["frames"]) == (7, 100)
    assert scgldpc.rows("show study/out/r.h5") == rows
    assert scgldpc.rows("run study/s.toml --seed 8 --analysis simulate")[0]["seed"] == 8


def test_a_dry_run_lists_units_and_writes_nothing(scgldpc):
    command = "simulate A7 -L 50 -M 1000 --epsilon 0.8,0.81 --frames 1e9 --dry-run -o r.h5"
    rows = scgldpc.rows(command)
    assert len(rows) == 2 and "epsilon = 0.81" in rows[1]["unit"]
    assert all(row["seconds"] > 1e4 and row["memory_mib"] >= 1 for row in rows)
    assert list(Path().iterdir()) == []


def test_every_verb_has_an_example_that_parses(scgldpc):
    overview = scgldpc.run("--help").stdout
    listed = overview.split("Verbs:\n")[1].split("\n\n")[0]
    verbs = [line.split()[0] for line in listed.splitlines() if line[2] != " "]
    assert {"info", "threshold", "simulate", "run", "merge", "plot"} <= set(verbs)
    for verb in verbs:
        text = scgldpc.run(verb + " --help").stdout
        example = shlex.split(text.split("Example: scgldpc ")[1].splitlines()[0])
        assert example[0] == verb
        if "ENSEMBLE..." in text and "--dry-run" in text:
            assert scgldpc.rows("", *example, "--dry-run")


def test_the_command_reference_is_current(scgldpc, root):
    assert scgldpc.run("help --markdown").stdout == (root / "docs/commands.md").read_text(), \
        "run: build/scgldpc help --markdown > docs/commands.md"


@pytest.mark.parametrize("words, offered", [
    ("thr", "threshold"), ("simulate A7 --epsi", "--epsilon"), ("exit --decoder b", "bd")])
def test_bash_completion(scgldpc, words, offered):
    script = scgldpc.run("help --completion").stdout + (
        f"COMP_WORDS=(scgldpc {words}); COMP_CWORD={len(words.split())}; _scgldpc;"
        'echo "${COMPREPLY[*]}"')
    assert subprocess.check_output(["bash", "-c", script], text=True).strip() == offered
