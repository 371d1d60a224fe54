"""Each number that the paper prints, beside the one in a result file of input/paper.toml."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from operator import itemgetter
from typing import Any

Row = dict[str, Any]
# The quantity, the paper's value, ours, and why they differ.
Line = tuple[str, str, str, str]

PRINTED_BLOCK_THRESHOLD = 0.7025
PRINTED_ALPHA, PRINTED_THETA = 5.66, 0.87
SAME_GROWTH_RATE = 2e-5


@dataclass
class Results:
    rows: list[Row]

    def all(self, analysis: str, ensemble: str, **wanted: Any) -> list[Row]:
        wanted = {"analysis": analysis, "ensemble": ensemble, "status": "ok", **wanted}
        rows = [row for row in self.rows if all(row.get(key) == wanted[key] for key in wanted)]
        if not rows:
            raise SystemExit(f"the results have no row with {wanted}")
        return rows

    def one(self, analysis: str, ensemble: str, **wanted: Any) -> Row:
        return self.all(analysis, ensemble, **wanted)[0]


def with_error(row: Row, name: str) -> str:
    return f"{row[name]:.2f} ± {row[name + '_error']:.2f}"


def rates(results: Results) -> Iterator[Line]:
    for name, printed in (("A7", "1/7"), ("A15", "7/15"), ("B14", "3/7"), ("B14P", "1/2"),
                          ("C7", "1/7"), ("C15", "7/15")):
        rate = Fraction(results.one("info", name, L=0)["rate"]).limit_denominator(1000)
        yield f"rate of {name}", printed, str(rate), ""
    yield "Δ of terminated A7", "2", str(results.one("info", "A7", L=20)["rate_increase"]), ""


def thresholds(results: Results) -> Iterator[Line]:
    block = results.one("threshold", "A7", L=0, decoder="map")
    yield "A7 block: BP threshold", "0.756", f"{block['threshold']:.6f}", ""
    yield "A7 block: MAP bound", "0.856", f"{results.one('exit', 'A7', L=0)['map_bound']:.5f}", ""
    chain = results.one("threshold", "A7", L=150, decoder="map")
    yield ("A7, L = 150: BP threshold", "≈ 0.85", f"{chain['threshold']:.6f}",
           "The paper reads it off a figure; elsewhere it gives the limit as 0.856.")


def distances(results: Results) -> Iterator[Line]:
    block = results.one("distance", "A7", L=0)["delta_min"]
    yield "A7 block: δ_min", "0.186", f"{block:.5f}", ""
    shares = [row["delta_min"] / row["delta_random"]
              for row in (results.one("distance", "A7", L=length) for length in (7, 20))]
    yield ("A7, L = 7 to 20: δ_min over the random code's", "about 65% to 25%",
           f"{shares[0]:.0%} to {shares[1]:.0%}", "")
    periods = results.all("free-distance", "A7")
    constant = max(row["period"] for row in periods
                   if abs(row["delta_tail_biting"] - block) < SAME_GROWTH_RATE)
    yield "tail-biting δ_min is the block's up to L =", "8", str(constant), ""
    met = min((row for row in periods if row["delta_free"]), key=itemgetter("period"))
    yield "the free distance bounds meet from T =", "10", str(met["period"]), ""
    yield ("δ_free", "0.805", f"{met['delta_free']:.5f}",
           f"It is 5 δ_min at T = 10. Rounding {met['delta_terminated']:.6f} to three digits "
           "first gives 0.805. But see the remark below.")


def block_scaling(results: Results) -> Iterator[Line]:
    critical = results.one("evolve", "A7", L=0, epsilon=0.69)
    yield "A7 block, GPD: v at the critical point", "≈ 0.43", f"{critical['v_critical']:.4f}", ""
    threshold = results.one("threshold", "A7", L=0, decoder="ml")["threshold"]
    yield ("A7 block, GPD: threshold", f"≈ {PRINTED_BLOCK_THRESHOLD}", f"{threshold:.6f}",
           "The paper's is approximate. Density evolution and graph evolution both give ours.")
    law = results.one("scaling", "A7", L=0)
    epsilon = law["sampled_epsilon"]
    rescaled = law["alpha"] * (threshold - epsilon) / (PRINTED_BLOCK_THRESHOLD - epsilon)
    yield ("A7 block: α", "1.8024", with_error(law, "alpha"),
           f"α is inversely proportional to the gap. With the paper's threshold, the same "
           f"trajectories give {rescaled:.2f}.")


def chain_scaling(results: Results) -> Iterator[Line]:
    law = results.one("scaling", "A7-alt", L=50)
    yield ("chain, GPD: threshold", "0.8", f"{law['threshold']:.5f}",
           "This is A7-alt; see the remark on labels.")
    lengths = results.all("evolve", "A7-alt", epsilon=0.75)
    which = ", ".join(str(row["L"]) for row in lengths)
    yield (f"critical a at ε = 0.75, L = {which}", "the same for all",
           ", ".join(f"{row['a_critical']:.4f}" for row in lengths), "")
    yield (f"length of the critical phase, L = {which}",
           "εL = " + ", ".join(f"{0.75 * row['L']:g}" for row in lengths),
           ", ".join(f"{row['phase_end'] - row['phase_start']:.1f}" for row in lengths),
           "εL counts variables. A step recovers several, and part of them go before the phase.")
    unit = (PRINTED_ALPHA / law["alpha"]) ** 2
    yield ("chain: α", str(PRINTED_ALPHA), with_error(law, "alpha"),
           "Both depend on the unit N of steps and nodes, which is M b_v here. A change of "
           f"unit by {unit:.1f} gives the paper's α, and θ = {law['theta'] / unit:.2f}.")
    yield "chain: θ", str(PRINTED_THETA), with_error(law, "theta"), "As for α."
    product = law["alpha_squared_theta"]
    error = product * math.hypot(2 * law["alpha_error"] / law["alpha"],
                                 law["theta_error"] / law["theta"])
    yield ("chain: α²θ, which has no unit", f"{PRINTED_ALPHA ** 2 * PRINTED_THETA:.1f}",
           f"{product:.1f} ± {error:.1f}", "")


def all_lines(results: Results) -> list[Line]:
    return [line for section in (rates, thresholds, distances, block_scaling, chain_scaling)
            for line in section(results)]
