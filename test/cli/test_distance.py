"""The distance and free-distance verbs, from the command line."""

import math

import pytest


def test_the_shape_crosses_zero_at_the_growth_rate(scgldpc):
    (row,) = scgldpc.rows("distance regular:3,6")
    assert row["delta_min"] == pytest.approx(0.022733, abs=2e-6)
    assert row["delta_random"] == pytest.approx(0.110028, abs=2e-6)
    assert row["asymptotically_good"] == 1
    shape = scgldpc.rows("distance regular:3,6 --curve")
    for point in shape:
        assert point["r"] * (point["delta"] - row["delta_min"]) >= 0
    assert shape[-1]["r"] == pytest.approx(math.log(2) / 2)
    assert shape[-1]["r_random"] == pytest.approx(math.log(2) / 2)


def test_a_growth_rate_that_is_zero_or_missing_says_why(scgldpc):
    (bad,) = scgldpc.rows("distance regular:2,4")
    assert (bad["delta_min"], bad["asymptotically_good"]) == (0, 0)
    assert "not asymptotically good" in bad["note"]
    (short,) = scgldpc.rows("distance A7 -L 3")
    assert (short["delta_min"], short["status"]) == (None, "not applicable")


def test_the_free_distance_is_given_only_where_the_bounds_meet(scgldpc):
    apart, met = scgldpc.rows("free-distance A7 -L 6,10")
    assert apart["lower"] == pytest.approx(0.1865 * 3, abs=1e-5)
    assert apart["delta_free"] is None
    assert met["delta_free"] == pytest.approx(0.80426, abs=1e-5)


def test_a_chain_past_the_limit_is_refused(scgldpc):
    assert "limit" in scgldpc.refusal("distance A7 -L 1000000")
