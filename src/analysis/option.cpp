#include "analysis/option.h"

namespace scgldpc {
namespace {

constexpr double max_count = 1e15;

}  // namespace

Option length_option() {
  return {.name = "L",
          .help = "coupling lengths; without it, the block ensemble",
          .fallback = std::int64_t{0},
          .least = 1,
          .most = max_coupling_length};
}

Option termination_option() {
  return {.name = "termination",
          .type = OptionType::choice,
          .help = "how the chain ends",
          .fallback = "terminated",
          .choices = {"terminated", "tail-biting"}};
}

Option decoder_option() {
  return {.name = "decoder",
          .type = OptionType::choice,
          .help = "decoder at the constraint nodes",
          .fallback = "map",
          .choices = {"map", "ml", "bd"}};
}

Option epsilon_option() {
  return {.name = "epsilon", .type = OptionType::real, .help = "erasure probabilities", .most = 1};
}

Option lifting_option() {
  return {.name = "M", .help = "lifting factors", .least = 1, .most = max_lifting_factor};
}

Option seed_option() {
  return {.name = "seed",
          .help = "seed of the random numbers",
          .fallback = std::int64_t{1},
          .most = static_cast<double>(std::numeric_limits<std::int64_t>::max()),
          .minor = true};
}

Option frames_option(std::int64_t fallback) {
  return {.name = "max_frames",
          .help = "stop a point at this many frames",
          .fallback = fallback,
          .least = 1,
          .most = max_count,
          .minor = true};
}

Option failures_option() {
  return {.name = "max_failures",
          .help = "stop a point earlier, once it has this many failures",
          .fallback = std::int64_t{0},
          .least = 1,
          .most = max_count,
          .minor = true};
}

}  // namespace scgldpc
