#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <string_view>

#include "sweep/ledger.h"
#include "sweep/unit.h"

/// CBOR encodings of what travels between ranks and to disk. docs/results.md fixes the latter.
namespace scgldpc {

/// The master's end of a line. It sends the definition of an ensemble to each worker only once.
class ParcelEncoder {
 public:
  std::string encode(int worker, const Parcel& parcel);

 private:
  struct Known {
    std::size_t number = 0;
    std::string text;
    std::set<int> workers;
  };
  std::map<std::shared_ptr<const Ensemble>, Known> ensembles_;
};

class ParcelDecoder {
 public:
  Parcel decode(std::string_view bytes);

 private:
  std::map<std::size_t, std::shared_ptr<const Ensemble>> ensembles_;
};

std::string encode_report(const Report& report);
Report decode_report(std::string_view bytes);

/// The items of a stored ledger. An entry must come after its ensemble.
std::string encode_ensemble_item(EnsembleId id, const Ensemble& ensemble);
std::string encode_sweep_item(const std::string& text);
std::string encode_entry_item(const Entry& entry);
std::string encode_cpu_item(double seconds);
/// Throws InputError if the item is of an analysis that this version lacks.
void apply_item(std::string_view bytes, Ledger& ledger);

}  // namespace scgldpc
