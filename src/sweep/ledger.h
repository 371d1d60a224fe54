#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "sweep/identity.h"

namespace scgldpc {

struct Segment {
  FrameRange frames;
  Record tally;
};

/// Why a point is in a ledger, in rising order of claim to a place in the tables.
enum class Role : std::uint8_t { step, other_shard, requested };

/// A point and all that is known of it.
struct Entry {
  PointId id = 0;
  EnsembleId ensemble = 0;
  Point point;
  Role role = Role::requested;
  Result result = {};                  ///< Empty while it is pending.
  std::vector<Segment> segments = {};  ///< The frames tallied so far: disjoint and in order.
  bool unsaved = false;

  bool failed() const { return !result.empty() && result.front().status == Status::failed; }
  std::int64_t frames() const;
};

/// The contents of a result file, in memory. References to entries stay valid.
class Ledger {
 public:
  /// The ensemble's identity; the first one seen under it is kept.
  EnsembleId intern(const std::shared_ptr<const Ensemble>& ensemble);
  void put_ensemble(EnsembleId id, std::shared_ptr<const Ensemble> ensemble);
  const std::map<EnsembleId, std::shared_ptr<const Ensemble>>& ensembles() const {
    return ensembles_;
  }

  Entry* find(PointId id);
  /// Replaces the entry of that identity, or else appends it.
  Entry& put(Entry entry);
  const std::deque<Entry>& entries() const { return entries_; }
  std::vector<const Entry*> requested() const;

  /// Notes a change, for the next checkpoint.
  void touch(Entry& entry);
  std::vector<const Entry*> take_unsaved();

  void add_sweep(const std::string& text);
  const std::vector<std::string>& sweeps() const { return sweeps_; }

  double cpu_seconds = 0;
  bool pools_seeds = false;  ///< Set by a merge: sampled points share a row across their seeds.

 private:
  std::map<EnsembleId, std::shared_ptr<const Ensemble>> ensembles_;
  std::unordered_map<std::shared_ptr<const Ensemble>, EnsembleId> interned_;
  std::deque<Entry> entries_;
  std::unordered_map<PointId, Entry*> by_id_;
  std::vector<Entry*> unsaved_;
  std::vector<std::string> sweeps_;
};

}  // namespace scgldpc
