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

namespace flowlag {

class Memo {
 public:
  /// Room for `entries` prefixes, or as many as `max_bytes` allows; possibly none.
  Memo(const Model& model, std::size_t entries, std::size_t max_bytes);

  /// Whether the prefix of the jobs in the bit set `placed` is dominated. If not, remembers it.
  [[nodiscard]] bool dominated(std::span<const std::uint64_t> placed, State state, int layer);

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
