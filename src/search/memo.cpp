#include "search/memo.hpp"

#include "model/random.hpp"

namespace flowlag {

Memo::Memo(const Model& model, std::size_t entries, std::size_t max_bytes)
    : model_(model),
      words_((model.size() + 63) / 64),
      buckets_(std::min(entries, max_bytes / (sizeof(Entry) + 8 * words_ + 1)) / bucket_size),
      entries_(static_cast<Entry*>(std::calloc(buckets_ * bucket_size, sizeof(Entry)))),
      sets_(static_cast<std::uint64_t*>(std::calloc(buckets_ * bucket_size, 8 * words_))),
      locks_(buckets_) {}

bool Memo::dominated(std::span<const std::uint64_t> placed, State state, int layer) {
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

}  // namespace flowlag
