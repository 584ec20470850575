// Dominance between prefixes of the same jobs, remembered in a table that all threads share.
//
// A prefix is dropped if a remembered one dominates it (see model.hpp). Of equal prefixes the
// first visited survives: it has been searched, or will be, or counts as open.
//
// Job sets are stored in full, so there are no false hits. A full bucket forgets an entry.
#pragma once

#include <cstdlib>
#include <memory>

#include <tbb/spin_mutex.h>

#include "model/model.hpp"
#include "model/random.hpp"

namespace flowlag {

class Memo {
 public:
  /// Room for `entries` prefixes, or as many as `max_bytes` allows; possibly none.
  Memo(const Model& model, std::size_t entries, std::size_t max_bytes)
      : model_(model),
        words_((model.size() + 63) / 64),
        buckets_(std::min(entries, max_bytes / (sizeof(Entry) + 8 * words_ + 1)) / bucket_size),
        entries_(static_cast<Entry*>(std::calloc(buckets_ * bucket_size, sizeof(Entry)))),
        sets_(static_cast<std::uint64_t*>(std::calloc(buckets_ * bucket_size, 8 * words_))),
        locks_(buckets_) {}

  /// Whether the prefix of the jobs in the bit set `placed` is dominated. If not, remembers it.
  [[nodiscard]] bool dominated(std::span<const std::uint64_t> placed, State state, int layer) {
    if (buckets_ == 0 || !entries_ || !sets_) return false;
    std::uint64_t hash = 0;
    for (const std::uint64_t word : placed) hash = Random(hash ^ word).next();
    const std::size_t bucket = hash % buckets_;
    const auto tag = static_cast<std::uint32_t>(hash >> 32U | 1U);

    const tbb::spin_mutex::scoped_lock lock(locks_[bucket]);
    std::size_t victim = bucket * bucket_size;  // the entry that saves the least work
    for (std::size_t index = victim; index < (bucket + 1) * bucket_size; ++index) {
      Entry& entry = entries_[index];
      if (entry.tag == tag && std::equal(placed.begin(), placed.end(), &sets_[index * words_])) {
        if (model_.dominates(entry.state, state, layer)) return true;
        if (model_.dominates(state, entry.state, layer)) entry = {};
      }
      if (entry.remaining_jobs < entries_[victim].remaining_jobs) victim = index;
    }
    entries_[victim] = {state, tag, model_.size() - layer};
    std::copy(placed.begin(), placed.end(), &sets_[victim * words_]);
    return false;
  }

 private:
  static constexpr std::size_t bucket_size = 4;

  struct Entry {
    State state;
    std::uint32_t tag = 0;  // part of the hash, never 0 in a used entry
    int remaining_jobs = 0;
  };

  const Model& model_;
  std::size_t words_;
  std::size_t buckets_;
  // Zeroed by the system as it is first touched, so that a large table costs no time up front.
  struct Free {
    void operator()(void* memory) const { std::free(memory); }
  };
  std::unique_ptr<Entry[], Free> entries_;
  std::unique_ptr<std::uint64_t[], Free> sets_;
  std::vector<tbb::spin_mutex> locks_;
};

}  // namespace flowlag
