#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

#include "analysis/analysis.h"

namespace scgldpc {

/// 64 bits: a sweep of a million points has a chance of 3e-8 that two collide.
using PointId = std::uint64_t;
using EnsembleId = std::uint64_t;

/// A hash of the content and the name, so an edited ensemble is never taken for its old self.
EnsembleId ensemble_id(const Ensemble& ensemble);

/// As tables show it. The prefix keeps a spreadsheet from reading the digits as a number.
std::string ensemble_id_text(EnsembleId id);

/// A hash of the point without the `ignored` parameters. Those at their fallback do not count
/// either, so a new option leaves the identity of stored points alone.
PointId point_id(const Point& point, EnsembleId ensemble,
                 std::initializer_list<std::string_view> ignored);

/// Such as "simulate A7, L = 50, M = 1000, epsilon = 0.8", for messages.
std::string describe(const Point& point);

}  // namespace scgldpc
