"""Users' matrices on the way in, and lifted codes on the way out."""

from pathlib import Path

import pytest

HAMMING = "1001110\n0101101\n0011011\n"


def test_a_plain_matrix_is_coupled_and_given_a_code(scgldpc):
    Path("ones.csv").write_text("1,1,1,1,1,1,1\n" * 2)
    Path("h.txt").write_text(HAMMING)
    for code in ["hamming(7,4)", "hamming,h.txt"]:
        [row] = scgldpc.rows("threshold ones.csv --code", code)
        assert row["threshold"] == pytest.approx(0.756452, abs=5e-6)
    [row] = scgldpc.rows("threshold ones.csv --code h.txt --couple 1 -L 20")
    assert 0.85 < row["threshold"] < 0.85617  # Coupling nearly reaches the MAP bound.

    [row] = scgldpc.rows("info ones.csv --code h.txt --couple 1 --punctured 1:3")
    assert row["punctured"] == "1:3"
    assert row["components"] == "[1 0 1 0 1 0 1; 0 1 0 1 0 1 1] [0 1 0 1 0 1 0; 1 0 1 0 1 0 0]"
    assert "base matrix, 2 x 7" in row["description"] and "of rank 3" in row["description"]


def test_a_code_file_is_found_beside_its_ensemble(scgldpc, root):
    Path("own").mkdir()
    Path("own/h.txt").write_text(HAMMING)
    text = (root / "input/ensembles/A7.toml").read_text()
    Path("own/a.toml").write_text(text.replace('code = "hamming(7,4)"', 'file = "h.txt"'))
    assert scgldpc.rows("info own/a.toml -L 5")[0]["rate_increase"] == 2
    Path("own/h.txt").write_text("1 0 0 1 1 1 0\n0 1 0 2 1 0 1\n")
    assert "own/h.txt:2: entry 4 is above 1" in scgldpc.refusal("info own/a.toml")


def test_labels_from_the_command_line_replace_the_files(scgldpc):
    assert scgldpc.rows("info A7 -L 5 --labels 1,2,3,5,4,6,7")[0]["rate_increase"] == 0
    assert scgldpc.rows("info A7-alt -L 5 --labels 1:7;5:7,1:4")[0]["rate_increase"] == 2
    assert scgldpc.rows("info B14P --punctured none")[0]["rate"] == pytest.approx(3 / 7)


@pytest.mark.parametrize("options, cause", [
    ("--punctured 8", "not one of 1 to 7"), ("--punctured 1:1e12", "limit"),
    ("--code spc;spc;spc", "2 rows"), ("--code haming", "did you mean"),
    ("--code no.alist", "cannot be read"), ("--labels 1,2", "7 edges, but 2 labels"),
    ("--couple 1", "coupled already"), ("--fixed", "'lift' samples"),
    ("-Z 4", "shift matrices"), ("--input-format xls", "choose from")])
def test_a_bad_reading_option_is_refused(scgldpc, options, cause):
    assert cause in scgldpc.refusal("info A7 " + options)


def test_every_format_of_a_lifted_code_has_the_same_true_rate(scgldpc):
    lift = "lift B14P -L 6 -M 16 --quasi-cyclic -o"
    names = ["c.alist", "m.mtx", "c.qc", "c.toml"]
    notes = {name: scgldpc.run(lift, name).stderr for name in names}
    punctured = notes["c.alist"].split("which are ")[1].strip()
    rows = scgldpc.rows("info c.qc c.toml --fixed")
    rows += scgldpc.rows("info c.alist m.mtx --fixed --punctured", punctured)
    assert [row["sent_variables"] for row in rows] == [6 * 6 * 16] * 4
    assert all(f"true rate {row['rate']:.6g}\n" in notes["c.toml"] for row in rows)
    assert scgldpc.run("lift c.qc --fixed").stdout == Path("c.alist").read_text()


def test_the_seed_decides_the_code(scgldpc):
    first, again, other = (scgldpc.run("lift A7 -M 9 --seed", seed).stdout for seed in [1, 1, 2])
    assert first == again != other


def test_lift_overwrites_nothing_and_leaves_nothing_after_a_refusal(scgldpc):
    Path("old.alist").write_text("precious")
    assert "exists" in scgldpc.refusal("lift A7 -M 9 -o old.alist")
    assert Path("old.alist").read_text() == "precious"
    assert "--circulant" in scgldpc.refusal("lift AR4JA -M 9 -o new.qc")
    assert "-M" in scgldpc.refusal("lift A7 -o new.qc")
    assert not Path("new.qc").exists()


def test_simulate_decodes_the_very_code_of_a_file(scgldpc):
    # A redundant row makes this the repetition code of length 3, which fails only if all is erased.
    Path("c.alist").write_text("3 3\n2 2\n2 2 2\n2 2 2\n1 3\n1 2\n2 3\n1 2\n2 3\n1 3\n")
    [row] = scgldpc.rows("simulate c.alist --fixed --epsilon 0.5 --frames 100000")
    assert row["rate"] == pytest.approx(1 / 3)
    assert row["fer"] == pytest.approx(0.125, abs=0.005)  # Nearly 5 standard deviations.
