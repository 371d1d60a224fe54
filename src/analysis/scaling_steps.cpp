#include "analysis/scaling_steps.h"

#include "analysis/registry.h"
#include "support/error.h"

namespace scgldpc {
namespace {

std::vector<Point> waves_needs(const Point& point, const Inputs& earlier) {
  if (!earlier.empty()) return {};
  return {threshold_step(point, 0), threshold_step(point, point.coupling().length)};
}

Result compute_waves(const Point& point, const Inputs& inputs) {
  const WaveRange range = {step_row(inputs[0][0]).values.real("threshold"),
                           step_row(inputs[0][1]).values.real("threshold")};
  const ChainWaves waves =
      chain_waves(*point.ensemble, point.coupling().length, point.decoder(), range);
  Row row{.values = {{"block_threshold", range.block_threshold},
                     {"chain_threshold", range.chain_threshold},
                     {"free_positions", waves.free_positions}}};
  for (const WaveOrigin origin : wave_origins) {
    const std::optional<WaveProfile>& wave = waves.profile(origin);
    if (!wave) continue;
    row.values.set(origin_name(origin), wave->threshold);
    row.curves.push_back({origin_name(origin),
                          {{"epsilon", wave->epsilon},
                           {"a_least", wave->a_least},
                           {"a_most", wave->a_most},
                           {"steps_per_position", wave->steps_per_position}}});
  }
  return {row};
}

}  // namespace

Point step_of(const Point& parent, std::string_view analysis, Record parameters) {
  for (const char* inherited : {"decoder", "seed"}) {
    if (const Value* value = parent.parameters.find(inherited)) parameters.set(inherited, *value);
  }
  return make_point(*find_analysis(analysis), parent.ensemble, parameters);
}

const Row& step_row(const Result& result) {
  const Row& row = result.front();
  if (row.status == Status::not_applicable) throw NotApplicable("{}", row.note);
  return row;
}

Point threshold_step(const Point& parent, int length) {
  Record parameters = {{"L", length}};
  // A block's threshold is cheap, and that of a high-rate code needs the digits.
  if (length == 0) parameters.set("tolerance", 1e-8);
  return step_of(parent, "threshold", parameters);
}

Point waves_step(const Point& parent, int length) {
  return step_of(parent, "scaling_waves", {{"L", length}});
}

ChainWaves read_waves(const Result& result) {
  const Row& row = step_row(result);
  ChainWaves waves{{row.values.real("block_threshold"), row.values.real("chain_threshold")},
                   {},
                   row.values.real("free_positions")};
  for (const WaveOrigin origin : wave_origins) {
    if (!row.values.has(origin_name(origin))) continue;
    const Record& probes = row.curve(origin_name(origin));
    waves.profiles[static_cast<int>(origin)] = {
        row.values.real(origin_name(origin)), probes.reals("epsilon"), probes.reals("a_least"),
        probes.reals("a_most"), probes.reals("steps_per_position")};
  }
  return waves;
}

std::string origin_name(WaveOrigin origin) { return origin == WaveOrigin::start ? "start" : "end"; }

Analysis scaling_waves_analysis() {
  return {.name = "scaling_waves",
          .summary = "the levels and threshold of each decoding wave",
          .example = {},
          .options = {length_option(), decoder_option()},
          .columns = {},
          .cost =
              [](const Point& point) {
                const Dimensions counts = dimensions(*point.ensemble, point.coupling());
                return Cost{4e-3 * static_cast<double>(counts.edges), 2e7};
              },
          .needs = waves_needs,
          .compute = compute_waves};
}

}  // namespace scgldpc
