#include "peeling/unseen_graphs.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "peeling/small_stopping_sets.h"

namespace scgldpc {
namespace {

constexpr std::size_t max_remembered_searches = 1000;

/// A sweep asks the same question for each of its points.
const SmallStoppingSets& remembered_sets(const Ensemble& ensemble, Coupling coupling,
                                         Decoder decoder) {
  thread_local std::map<std::tuple<std::uint64_t, int, Decoder>, SmallStoppingSets> searches;
  if (searches.size() > max_remembered_searches) searches.clear();
  const int ring = coupling.wraps() ? coupling.length : 0;
  const auto [entry, is_new] = searches.try_emplace({fingerprint(ensemble), ring, decoder});
  if (is_new) entry->second = small_stopping_sets(ensemble, coupling, decoder);
  return entry->second;
}

/// What the sample cannot rule out fades with the number of graphs that it has to judge by.
double doubt(std::int64_t witnesses) { return std::pow(static_cast<double>(witnesses + 1), -2); }

}  // namespace

UnseenGraph unseen_graph(const Ensemble& ensemble, Coupling coupling, Decoder decoder,
                         const GraphSample& sample) {
  const double frames_per_graph = sample.failures.frames_per_graph();
  if (frames_per_graph == 1) return {};
  const SmallStoppingSets& sets = remembered_sets(ensemble, coupling, decoder);

  // The chance that a frame erases a given stopping set that the search did not reach.
  const auto larger = std::max<std::int64_t>(sets.searched, sample.expurgated_size) + 1;
  const double beyond = ensemble.punctured.empty() ? std::pow(sample.epsilon, larger) : 1;
  double loss = frames_per_graph * beyond * (larger == 2 ? 1 : doubt(sample.failing_graphs));

  std::map<int, double> sets_by_sent_size;
  for (const StoppingSetKind& kind : sets.kinds) {
    if (kind.variables <= sample.expurgated_size) continue;
    sets_by_sent_size[kind.sent] +=
        kind.count * coupling.length * std::pow(sample.lifting, 1 - kind.cycles);
  }
  // Where the whole sample should hold less than one such set, that fraction of one is enough.
  const double graphs = sample.failures.frames / frames_per_graph;
  for (const auto& [sent, per_graph] : sets_by_sent_size) {
    const double share = std::clamp(per_graph * graphs, doubt(sample.failing_graphs), 1.0);
    loss = std::max(loss, frames_per_graph * std::pow(sample.epsilon, sent) * share);
  }
  return {std::max(1.0, loss), std::max(1.0, frames_per_graph * doubt(sample.decoding_graphs))};
}

}  // namespace scgldpc
