"""The design verb, from the command line."""

from pathlib import Path

import pytest

SEEDED = "design regular:3,6 -L 6 --search spreadings -w 4 --top 4"


def test_all_labellings_of_a7_are_covered(scgldpc):
    rows = scgldpc.rows("design A7 -L 14 --decoder ml --top 1")
    best = rows[0]
    assert (best["method"], best["space"], best["rank"]) == ("exhaustive", 900, 1)
    assert best["threshold"] == pytest.approx(0.83126, abs=5e-6)
    assert best["delta_min"] == pytest.approx(0.80426 * 2 / 14, abs=2e-5)
    assert [row["labels"] for row in rows if row["given"]] == ["1 2 3 4 5 6 7; 5 6 7 1 2 3 4"]


def test_a_candidate_is_an_ensemble_file_with_the_listed_figures(scgldpc):
    options = "-L 5 --decoder ml --window 4 --direction backward"
    rows = scgldpc.rows(f"design B14P {options} --search both -w 2 --budget 20 --top 2 -o d.h5")
    assert rows[0]["method"] == "seeded"
    assert rows[0]["screened"] == 20
    Path("best.toml").write_text(scgldpc.run("show d.h5 --candidate 1").stdout)
    assert rows[0]["definition"] in Path("best.toml").read_text()
    (again,) = scgldpc.rows(f"threshold best.toml {options}")
    assert (again["threshold"], again["rate"]) == (rows[0]["threshold"], rows[0]["rate"])
    assert scgldpc.rows("info best.toml")[0]["labels"] == rows[0]["labels"]


def test_a_wider_search_leaves_the_given_ensemble_its_own_window(scgldpc):
    options = "A7 -L 8 --decoder ml --window 4 --direction backward"
    (given,) = scgldpc.rows(f"design {options} --search spreadings -w 3 --budget 1")
    assert given["threshold"] == scgldpc.rows(f"threshold {options}")[0]["threshold"]


def test_a_seeded_search_is_the_same_under_mpi_and_when_extended(scgldpc):
    alone = scgldpc.rows(f"{SEEDED} --budget 70 --jobs 1")
    assert alone[0]["method"] == "seeded"
    thresholds = [row["threshold"] for row in alone]
    assert thresholds == sorted(thresholds, reverse=True)
    scgldpc.run(f"{SEEDED} --budget 30 -o search.h5")
    assert scgldpc.rows(f"{SEEDED} --budget 70 -o search.h5", ranks=3) == alone


def test_floors_leave_out_candidates(scgldpc):
    search = "design regular:3,6 -L 6 --search spreadings"
    every = scgldpc.rows(f"{search} --top 100")
    rows = scgldpc.rows(f"{search} --top 3 --min-rate 0.4 --min-growth 0.01")
    wanted = [row for row in every if row["rate"] >= 0.4 and row["delta_min"] >= 0.01]
    assert wanted[0]["rank"] > 1
    assert [row["threshold"] for row in rows[:3]] == [row["threshold"] for row in wanted[:3]]
    (nothing,) = scgldpc.rows(f"{search} --min-rate 0.9")
    assert nothing["status"] == "not applicable"


@pytest.mark.parametrize("arguments, cause", [
    ("A7 --search spreadings", "give -L"),
    ("A7 -L 9 -w 2", "--search spreadings"),
    ("A7 -L 9 --search both -w 3 --window 3", "w = 3"),
])
def test_options_that_do_not_fit_are_refused(scgldpc, arguments, cause):
    assert cause in scgldpc.refusal(f"design {arguments}")
