#include "threshold/flooding.h"

#include <algorithm>

namespace scgldpc {
namespace {

constexpr int iterations_between_tests = 16;
/// Rounding can keep the last bits of a fixed point moving for ever.
constexpr double resting_change = 1e-14;

}  // namespace

std::int64_t flood(DensityEvolution& evolution, double epsilon, std::int64_t iterations,
                   double target) {
  Messages p = evolution.messages(epsilon);
  Messages before = p;
  const int variables = std::min(evolution.segment().end_variable, evolution.segment().positions);
  int decoded = 0;
  for (std::int64_t done = 0;; ++done) {
    while (decoded < variables && evolution.worst_erasure(epsilon, decoded) <= target) ++decoded;
    if (done == iterations || decoded == variables) return done;
    evolution.iterate(epsilon, p);
    if ((done + 1) % iterations_between_tests != 0) continue;
    const auto rests = [](double now, double then) { return now >= then * (1 - resting_change); };
    if (std::ranges::equal(p, before, rests)) return done + 1;
    before = p;
  }
}

}  // namespace scgldpc
