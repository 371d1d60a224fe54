#include "peeling/trajectory.h"

#include <array>
#include <cmath>

#include "peeling/residual_graph.h"

namespace scgldpc {
namespace {

/// A check that stops being decodable stays listed until it is picked, and is then passed over.
/// Every decodable check is listed exactly once, so the choice among them is uniform.
template <class Checks>
class RandomOrderPeeler final : public TrajectorySampler {
 public:
  RandomOrderPeeler(const NodeRules& rules, const LiftedEnsemble& code)
      : code_(code),
        graph_(code, rules, code.check_positions()),
        checks_(code.check_positions() * graph_.checks_per_position()),
        middle_(code.check_positions() / 2 * graph_.checks_per_position()),
        list_(checks_ + 1),
        is_listed_(checks_) {}

  Trajectory sample(std::int64_t frame, const TrajectorySettings& settings) override {
    Trajectory path;
    PeelingState state{.erased = graph_.load(frame, settings.epsilon)};
    const NodeId first = settings.cut_from_start * graph_.checks_per_position();
    const NodeId uncut = checks_ - first - settings.cut_from_end * graph_.checks_per_position();
    NodeId listed = 0;
    const auto note = [&](NodeId check, CheckChange change) {
      if (check - first >= uncut) return;
      const int gain = int{change.is_decodable} - int{change.was_decodable};
      state.decodable += gain;
      state.decodable_first += gain & -int{check < middle_};
      const int was_listed = is_listed_[check];
      list_[listed] = check;
      listed += int{change.is_decodable} & ~was_listed;
      is_listed_[check] = was_listed | int{change.is_decodable};
    };
    std::ranges::fill(is_listed_, 0);
    for (NodeId check = 0; check < checks_; ++check) {
      note(check, {.is_decodable = graph_.checks().decodable(check)});
    }

    RandomStream order(code_.key(), {StreamUse::peeling_order, frame});
    std::array<NodeId, max_code_length + 1> recovered;
    for (std::int64_t next_record = 0; state.decodable > 0 && path.steps < settings.max_steps;) {
      const NodeId place = order.below(listed);
      const NodeId check = list_[place];
      list_[place] = list_[--listed];
      const NodeId* const end = graph_.checks().recover(check, recovered.data());
      if (end != recovered.data() && path.steps++ == next_record) {
        path.states.push_back(PeelingState(state));
        next_record += settings.stride;
      }
      for (const NodeId* variable = recovered.data(); variable != end; ++variable) {
        graph_.remove(*variable, note);
      }
      state.erased -= end - recovered.data();
      is_listed_[check] = 0;  // It has recovered all that it can.
    }
    path.residual = state.erased;
    return path;
  }

 private:
  const LiftedEnsemble& code_;
  ResidualGraph<Checks> graph_;
  std::size_t checks_;
  std::size_t middle_;
  std::vector<NodeId> list_;
  std::vector<std::uint16_t> is_listed_;  ///< Not bytes, whose stores could alias anything.
};

}  // namespace

std::unique_ptr<TrajectorySampler> TrajectorySampler::make(const LiftedEnsemble& code,
                                                           Decoder decoder) {
  return make_kernel<TrajectorySampler, RandomOrderPeeler>(NodeRules(code.ensemble(), decoder),
                                                           code);
}

// A step removes at least one variable, and either a node or (with map) one of its equations.
std::int64_t trajectory_stride(const Ensemble& ensemble, Coupling coupling, int lifting,
                               Decoder decoder, double epsilon, int points) {
  const Dimensions counts = dimensions(ensemble, coupling);
  const double sent = static_cast<double>(counts.sent_variables) * lifting;
  const double punctured = static_cast<double>(counts.variables) * lifting - sent;
  const double erased = punctured + sent * epsilon + 4 * std::sqrt(sent * epsilon * (1 - epsilon));
  const auto uses =
      static_cast<double>(decoder == Decoder::map ? counts.parity_checks : counts.constraints);
  return std::max<std::int64_t>(1, std::ceil(std::min(erased, uses * lifting) / points));
}

}  // namespace scgldpc
