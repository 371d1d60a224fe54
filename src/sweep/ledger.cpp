#include "sweep/ledger.h"

#include <algorithm>

namespace scgldpc {

std::int64_t Entry::frames() const {
  std::int64_t count = 0;
  for (const Segment& segment : segments) count += segment.frames.size();
  return count;
}

EnsembleId Ledger::intern(const std::shared_ptr<const Ensemble>& ensemble) {
  if (!interned_.contains(ensemble)) put_ensemble(ensemble_id(*ensemble), ensemble);
  return interned_.at(ensemble);
}

void Ledger::put_ensemble(EnsembleId id, std::shared_ptr<const Ensemble> ensemble) {
  interned_.emplace(ensemble, id);
  ensembles_.emplace(id, std::move(ensemble));
}

Entry* Ledger::find(PointId id) {
  const auto found = by_id_.find(id);
  return found == by_id_.end() ? nullptr : found->second;
}

Entry& Ledger::put(Entry entry) {
  Entry*& place = by_id_[entry.id];
  if (place == nullptr) place = &entries_.emplace_back();
  entry.unsaved = place->unsaved;
  *place = std::move(entry);
  touch(*place);
  return *place;
}

std::vector<const Entry*> Ledger::requested() const {
  std::vector<const Entry*> found;
  for (const Entry& entry : entries_) {
    if (entry.role == Role::requested) found.push_back(&entry);
  }
  return found;
}

void Ledger::touch(Entry& entry) {
  if (!entry.unsaved) unsaved_.push_back(&entry);
  entry.unsaved = true;
}

std::vector<const Entry*> Ledger::take_unsaved() {
  for (Entry* entry : unsaved_) entry->unsaved = false;
  std::vector<const Entry*> taken(unsaved_.begin(), unsaved_.end());
  unsaved_.clear();
  return taken;
}

void Ledger::add_sweep(const std::string& text) {
  if (std::ranges::find(sweeps_, text) == sweeps_.end()) sweeps_.push_back(text);
}

}  // namespace scgldpc
