#include "store/item_log.h"

#include <cstring>

#include "support/hash.h"
#include "sweep/wire.h"

namespace scgldpc {
namespace {

struct ItemHeader {
  std::uint64_t length = 0;
  std::uint64_t checksum = 0;
};

}  // namespace

void append_item(std::string& log, std::string_view item) {
  const ItemHeader header{item.size(), stable_hash(item)};
  log.append(reinterpret_cast<const char*>(&header), sizeof header);
  log += item;
}

std::string ItemWriter::items(const Ledger& ledger, std::span<const Entry* const> entries) {
  std::string log;
  for (; sweeps_written_ < ledger.sweeps().size(); ++sweeps_written_) {
    append_item(log, encode_sweep_item(ledger.sweeps()[sweeps_written_]));
  }
  for (const Entry* entry : entries) {
    if (ensembles_written_.insert(entry->ensemble).second) {
      append_item(log, encode_ensemble_item(entry->ensemble, *entry->point.ensemble));
    }
    append_item(log, encode_entry_item(*entry));
  }
  return log;
}

std::size_t replay_items(std::string_view log, Ledger& ledger) {
  std::size_t whole = 0;
  for (ItemHeader header; log.size() - whole >= sizeof header;) {
    std::memcpy(&header, &log[whole], sizeof header);
    const std::string_view item = log.substr(whole + sizeof header, header.length);
    if (item.size() != header.length || stable_hash(item) != header.checksum) break;
    apply_item(item, ledger);
    whole += sizeof header + item.size();
  }
  return whole;
}

}  // namespace scgldpc
