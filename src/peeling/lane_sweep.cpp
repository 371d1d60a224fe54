#include "peeling/lane_sweep.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "peeling/lane_sweep.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace scgldpc::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// A variable is one vector of this kind, or several on a narrow processor.
template <int Words>
using VariableTag = hn::CappedTag<std::uint64_t, Words>;

/// What a few consecutive checks did, `Words` words for each.
template <int Words, int Checks>
struct Verdicts {
  alignas(64) std::array<std::uint64_t, Words * Checks> recovered;
  alignas(64) std::array<std::uint64_t, Words * Checks> left;
};

/// A few checks at a time, so that a loop over edges has enough work in each turn.
template <int Words>
struct ParityStep {
  static constexpr int checks = 4;

  static HWY_INLINE void run(const LaneSweep& sweep, const std::uint32_t* neighbours,
                             const std::uint32_t* /*ahead*/, Verdicts<Words, checks>& verdicts) {
    constexpr VariableTag<Words> tag;
    const std::size_t degree = sweep.degree;
    for (std::size_t word = 0; word < Words; word += hn::MaxLanes(tag)) {
      const std::uint64_t* const source = sweep.source + word;
      std::uint64_t* const target = sweep.target + word;
      hn::Vec<VariableTag<Words>> one[checks];
      hn::Vec<VariableTag<Words>> two[checks];
      for (int i = 0; i < checks; ++i) {
        one[i] = hn::Load(tag, source + neighbours[i * degree]);
        two[i] = hn::Zero(tag);
      }
      for (std::size_t edge = 1; edge < degree; ++edge) {
        for (int i = 0; i < checks; ++i) {
          const auto erased = hn::Load(tag, source + neighbours[i * degree + edge]);
          two[i] = hn::OrAnd(two[i], one[i], erased);
          one[i] = hn::Or(one[i], erased);
        }
      }
      for (std::size_t edge = 0; edge < degree; ++edge) {
        for (int i = 0; i < checks; ++i) {
          std::uint64_t* variable = target + neighbours[i * degree + edge];
          hn::Store(hn::And(hn::Load(tag, variable), two[i]), tag, variable);
        }
      }
      for (int i = 0; i < checks; ++i) {
        hn::Store(hn::AndNot(two[i], one[i]), tag, &verdicts.recovered[i * Words + word]);
        hn::Store(two[i], tag, &verdicts.left[i * Words + word]);
      }
    }
  }
};

/// The same in place, for a degree so small that a check stays in the processor's registers.
template <int Words, int Degree>
struct ShortParityStep {
  static constexpr int checks = 2;

  static HWY_INLINE void run(const LaneSweep& sweep, const std::uint32_t* neighbours,
                             const std::uint32_t* ahead, Verdicts<Words, checks>& verdicts) {
    constexpr VariableTag<Words> tag;
    static_assert(hn::MaxLanes(tag) == Words);
    for (int i = 0; i < checks; ++i) {
      std::size_t offsets[Degree];
      hn::Vec<VariableTag<Words>> erased[Degree];
      auto one = hn::Zero(tag);
      auto two = hn::Zero(tag);
      for (int edge = 0; edge < Degree; ++edge) {
        if (Words > 1) __builtin_prefetch(sweep.target + ahead[i * Degree + edge]);
        offsets[edge] = neighbours[i * Degree + edge];
        erased[edge] = hn::Load(tag, sweep.target + offsets[edge]);
        two = hn::OrAnd(two, one, erased[edge]);
        one = hn::Or(one, erased[edge]);
      }
      for (int edge = 0; edge < Degree; ++edge) {
        hn::Store(hn::And(erased[edge], two), tag, sweep.target + offsets[edge]);
      }
      hn::Store(hn::AndNot(two, one), tag, &verdicts.recovered[i * Words]);
      hn::Store(two, tag, &verdicts.left[i * Words]);
    }
  }
};

/// As many checks as fill a register of the circuit.
template <int Words>
struct CircuitStep {
  static constexpr int checks = register_words / Words;
  static constexpr VariableTag<Words> tag{};
  static constexpr hn::CappedTag<std::uint64_t, register_words> wide{};

  static HWY_INLINE void run(const LaneSweep& sweep, const std::uint32_t* neighbours,
                             const std::uint32_t* ahead, Verdicts<Words, checks>& verdicts) {
    gather(sweep, neighbours, ahead);
    run_gates(*sweep.circuit, sweep.registers);
    scatter(sweep, neighbours);
    judge(sweep, verdicts);
  }

  static HWY_INLINE std::uint64_t* input(std::uint64_t* registers, std::size_t edge) {
    return registers + (NodeCircuit::first_input + edge) * register_words;
  }

  static HWY_INLINE void gather(const LaneSweep& sweep, const std::uint32_t* neighbours,
                                const std::uint32_t* ahead) {
    const std::size_t degree = sweep.degree;
    for (std::size_t edge = 0; edge < degree; ++edge) {
      for (int i = 0; i < checks; ++i) {
        // The gates give the next checks' variables time to arrive.
        if (Words > 1) __builtin_prefetch(sweep.source + ahead[edge * checks + i]);
        const std::uint64_t* variable = sweep.source + neighbours[i * degree + edge];
        for (std::size_t word = 0; word < Words; word += hn::MaxLanes(tag)) {
          hn::Store(hn::Load(tag, variable + word), tag,
                    input(sweep.registers, edge) + i * Words + word);
        }
      }
    }
  }

  static HWY_INLINE void run_gates(const NodeCircuit& circuit, std::uint64_t* registers) {
    for (const NodeCircuit::Gate& gate : circuit.gates) {
      const std::uint64_t* const either = registers + gate.either * register_words;
      const std::uint64_t* const left = registers + gate.left * register_words;
      const std::uint64_t* const right = registers + gate.right * register_words;
      std::uint64_t* const result = registers + gate.result * register_words;
      for (std::size_t i = 0; i < register_words; i += hn::MaxLanes(wide)) {
        const auto both = hn::And(hn::Load(wide, left + i), hn::Load(wide, right + i));
        hn::Store(hn::Or(both, hn::Load(wide, either + i)), wide, result + i);
      }
    }
  }

  static HWY_INLINE void scatter(const LaneSweep& sweep, const std::uint32_t* neighbours) {
    const std::size_t degree = sweep.degree;
    const std::uint32_t* const stuck = sweep.circuit->stuck.data();
    for (std::size_t edge = 0; edge < degree; ++edge) {
      const std::uint64_t* stays = sweep.registers + stuck[edge] * register_words;
      for (int i = 0; i < checks; ++i) {
        std::uint64_t* variable = sweep.target + neighbours[i * degree + edge];
        for (std::size_t word = 0; word < Words; word += hn::MaxLanes(tag)) {
          hn::Store(hn::And(hn::Load(tag, variable + word), hn::Load(tag, stays + i * Words + word)),
                    tag, variable + word);
        }
      }
    }
  }

  static HWY_INLINE void judge(const LaneSweep& sweep, Verdicts<Words, checks>& verdicts) {
    const NodeCircuit& circuit = *sweep.circuit;
    constexpr std::size_t step = hn::MaxLanes(wide);
    constexpr std::size_t parts = register_words / step;
    hn::Vec<decltype(wide)> recovered[parts];
    hn::Vec<decltype(wide)> left[parts];
    for (std::size_t i = 0; i < parts; ++i) recovered[i] = left[i] = hn::Zero(wide);
    const int judged = circuit.is_all_or_none ? 1 : sweep.degree;
    for (int edge = judged; edge < sweep.degree; ++edge) {
      for (std::size_t i = 0; i < parts; ++i) {
        left[i] = hn::Or(left[i], hn::Load(wide, input(sweep.registers, edge) + i * step));
      }
    }
    for (int edge = 0; edge < judged; ++edge) {
      const std::uint64_t* stuck = sweep.registers + circuit.stuck[edge] * register_words;
      for (std::size_t i = 0; i < parts; ++i) {
        const auto stays = hn::Load(wide, stuck + i * step);
        const auto erased = hn::Load(wide, input(sweep.registers, edge) + i * step);
        if (circuit.is_all_or_none) {
          const auto any = hn::Or(left[i], erased);
          recovered[i] = hn::AndNot(stays, any);
          left[i] = hn::And(stays, any);
        } else {
          recovered[i] = hn::Or(recovered[i], hn::AndNot(stays, erased));
          left[i] = hn::OrAnd(left[i], stays, erased);
        }
      }
    }
    for (std::size_t i = 0; i < parts; ++i) {
      hn::Store(recovered[i], wide, &verdicts.recovered[i * step]);
      hn::Store(left[i], wide, &verdicts.left[i * step]);
    }
  }
};

/// From the last live check to the first, so that one with no erasures left can change places
/// with a check that has had its turn.
template <int Words, class Step>
HWY_NOINLINE void sweep_in_steps(LaneSweep& result) {
  constexpr VariableTag<Words> tag;
  constexpr std::size_t lanes = hn::MaxLanes(tag);
  constexpr std::size_t checks = Step::checks;
  // A copy, because vector stores may alias anything that has an address.
  const LaneSweep sweep = result;
  const std::size_t degree = sweep.degree;
  std::size_t live = sweep.live_checks;
  const std::size_t padded = (live + checks - 1) / checks * checks;
  auto idle = hn::Zero(tag);
  hn::Vec<VariableTag<Words>> progress[Words / lanes];
  for (std::size_t word = 0; word < Words; word += lanes) {
    progress[word / lanes] = hn::LoadU(tag, &result.progress[word]);
  }
  for (std::size_t first = padded; first > 0;) {
    first -= checks;
    std::uint32_t* const neighbours = sweep.neighbours + first * degree;
    Verdicts<Words, checks> verdicts;
    Step::run(sweep, neighbours, neighbours - std::min(first, std::max<std::size_t>(checks, 4)) * degree, verdicts);
    for (std::size_t i = checks; i-- > 0;) {
      auto left = hn::Zero(tag);
      for (std::size_t word = 0; word < Words; word += lanes) {
        const auto recovered = hn::Load(tag, &verdicts.recovered[i * Words + word]);
        progress[word / lanes] = hn::Or(progress[word / lanes], recovered);
        idle = hn::Sub(idle, hn::VecFromMask(tag, hn::Eq(recovered, hn::Zero(tag))));
        left = hn::Or(left, hn::Load(tag, &verdicts.left[i * Words + word]));
      }
      if (HWY_UNLIKELY(hn::AllTrue(tag, hn::Eq(left, hn::Zero(tag))) && first + i < live)) {
        std::uint32_t* const last = sweep.neighbours + --live * degree;
        for (std::size_t edge = 0; edge < degree; ++edge) {
          std::swap(neighbours[i * degree + edge], last[edge]);
        }
      }
    }
  }
  for (std::size_t word = 0; word < Words; word += lanes) {
    hn::StoreU(progress[word / lanes], tag, &result.progress[word]);
  }
  result.activity += padded * Words - hn::GetLane(hn::SumOfLanes(tag, idle));
  result.live_checks = live;
}

constexpr int max_short_degree = 10;

template <int Words, int Degree = 3>
void sweep_parity_checks(LaneSweep& sweep) {
  if constexpr (Degree > max_short_degree || hn::MaxLanes(VariableTag<Words>()) < Words) {
    sweep_in_steps<Words, ParityStep<Words>>(sweep);
  } else if (sweep.degree == Degree && sweep.source == sweep.target) {
    sweep_in_steps<Words, ShortParityStep<Words, Degree>>(sweep);
  } else {
    sweep_parity_checks<Words, Degree + 1>(sweep);
  }
}

template <int Words>
void sweep_words(LaneSweep& sweep) {
  if (sweep.circuit == nullptr) return sweep_parity_checks<Words>(sweep);
  std::fill_n(sweep.registers + NodeCircuit::zeros * register_words, register_words, 0);
  std::fill_n(sweep.registers + NodeCircuit::ones * register_words, register_words, ~0ULL);
  sweep_in_steps<Words, CircuitStep<Words>>(sweep);
}

}  // namespace

void sweep_at_this_level(LaneSweep& sweep) {
  if (sweep.words == 1) return sweep_words<1>(sweep);
  sweep_words<wide_lanes / lanes_per_word>(sweep);
}

}  // namespace scgldpc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace scgldpc {

HWY_EXPORT(sweep_at_this_level);

void run_sweep(LaneSweep& sweep) { HWY_DYNAMIC_DISPATCH(sweep_at_this_level)(sweep); }

}  // namespace scgldpc
#endif
