"""Bad input gets exit status 2 and one message with the place and the cause."""

from pathlib import Path

import pytest

TASK = '[[task]]\nanalysis = "threshold"\nensemble = "A7"\n'


@pytest.mark.parametrize("arguments, message", [
    ("treshold A7", "did you mean 'threshold'"),
    ("threshold", "needs an ensemble"),
    ("threshold A7 --decodr ml", "did you mean '--decoder'"),
    ("threshold A7 --decoder", "--decoder"),
    ("threshold A7 --decoder bp", "option --decoder: 'bp' is not one of map, ml, bd"),
    ("threshold A7 -L 3 -L 4", "option -L is given twice"),
    ("threshold A7 -L -3", "option -L: -3 is below"),
    ("threshold A7 -L 1:1:1e12", "option -L: the range"),
    ("threshold A7 --termination tail-biting", "needs its length L"),
    ("threshold A7 --format xml", "option --format"),
    ("threshold A7 --jobs 0", "option --jobs"),
    ("threshold A7 --shard 5/4", "option --shard"),
    ("threshold A7 --time-limit soon", "option --time-limit"),
    ("threshold A7 --progress loud", "option --progress"),
    ("threshold missing.toml", "missing.toml"),
    ("simulate A7 -M 100", "simulate needs --epsilon"),
    ("simulate A7 -M 100 --epsilon 0,45", "decimals take a point"),
    ("simulate A7 -M 1:2000 --epsilon 0:0.001:1", "past the limit of 1000000"),
    ("simulate A7 -L 100 -M 100000 --epsilon 0.5 --memory 0.1", "GiB of memory"),
    ("show nothing.h5", "nothing.h5"),
    ("merge -o all.h5", "merge needs"),
])
def test_options(scgldpc, arguments, message):
    stores = "" if arguments.startswith(("show", "merge")) else " -o r.h5"
    assert message in scgldpc.refusal(arguments + stores)
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize("text, place, cause", [
    (TASK + "tolerence = 1e-3\n", "s.toml:4", "did you mean 'tolerance'"),
    ("sead = 1\n" + TASK, "s.toml:1", "did you mean 'seed'"),
    (TASK + "M = 10\n", "s.toml:4", "'M'"),
    (TASK + "L = [3,\n", "s.toml:", ""),
    (TASK + "L = []\n", "s.toml:4", "missing"),
    (TASK + "L = [[1, 2]]\n", "s.toml:4", "flat list"),
    (TASK + 'L = "1:1:1e12"\n', "s.toml:4", "past the limit"),
    (TASK + "\n" + TASK.replace("threshold", "treshold"), "s.toml:6", "did you mean 'threshold'"),
    (TASK.replace("analysis", "analisys"), "s.toml:2", "did you mean 'analysis'"),
    (TASK.replace("A7", "absent.toml"), "s.toml:3", "absent.toml"),
    (TASK.replace("threshold", "simulate") + "M = 9\n", "s.toml:1", "needs the key 'epsilon'"),
    ("seed = 1\n", "s.toml:1", "no [[task]]"),
])
def test_sweep_files(scgldpc, text, place, cause):
    Path("s.toml").write_text(text)
    message = scgldpc.refusal("run s.toml -o r.h5")
    assert place in message and cause in message
    assert not Path("r.h5").exists()


def test_one_message_for_many_ranks(scgldpc):
    Path("s.toml").write_text(TASK + "tolerence = 1e-3\n")
    assert "s.toml:4" in scgldpc.refusal("run s.toml", ranks=4)


def test_unknown_simd_level(scgldpc):
    assert "SCGLDPC_SIMD" in scgldpc.refusal("info A7", env={"SCGLDPC_SIMD": "mmx"})
