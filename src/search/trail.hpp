// How each prefix of an enumeration came about: its last job's type, and the prefix before that.
// The bound needs no trail. If it outgrows its memory, another search must find the sequence.
#pragma once

#include <deque>

#include "search/frontier.hpp"

namespace flowlag {

class Trail {
 public:
  /// From the lowest bits up: the type and the thread in 12 each, and the place in that thread's
  /// list.
  using Link = std::uint64_t;

  /// A third of the bytes is for the copy that `collect` makes.
  explicit Trail(double bytes) : most_links_(affordable(bytes, 1.5 * sizeof(Link))) {}

  /// Keeps a prefix's link, and returns one to it with type 0.
  Link keep(Link link) {
    if (lost_) return 0;
    const Link thread = std::max(0, tbb::this_task_arena::current_thread_index());
    std::deque<Link>& list = lists_[thread].links;
    list.push_back(link);
    return Link{list.size() - 1} << 24U | thread << 12U;
  }

  /// Before a frontier of prefixes with so many jobs grows. It is a slice of a slice, and so on,
  /// to some `depth`. All that deeper ones have added goes.
  template <typename Label>
  void make_room(Frontier<Label>& frontier, int jobs, std::size_t depth) {
    if (marks_.size() < depth) marks_.push_back(mark());
    for (; marks_.size() > depth; marks_.pop_back()) rewind(marks_.back());
    const bool leaves_room_for_slices = size() + frontier.size() <= most_links_ / 4 * 3;
    if (!lost_ && depth == 0 && !leaves_room_for_slices) collect(frontier, jobs);
    lost_ = lost_ || size() + frontier.size() > most_links_;
  }

  [[nodiscard]] std::optional<Sequence> sequence_to(const Model& model, Link link) {
    if (lost_) return std::nullopt;
    std::vector<TypeId> order(model.size());
    for (std::size_t position = order.size(); position-- > 0; link = before(link))
      order[position] = static_cast<TypeId>(link % 4096);
    return model.sequence_of(order);
  }

 private:
  struct alignas(128) List {  // so that no two threads write to one line of cache
    std::deque<Link> links;
  };
  struct Mark {
    std::vector<std::size_t> sizes;
    bool lost = false;
  };

  Link& before(Link link) { return lists_[(link >> 12U) % 4096].links[link >> 24U]; }

  [[nodiscard]] std::size_t size() const {
    std::size_t count = 0;
    for (const List& list : lists_) count += list.links.size();
    return count;
  }

  [[nodiscard]] Mark mark() const {
    Mark now{{}, lost_};
    for (const List& list : lists_) now.sizes.push_back(list.links.size());
    return now;
  }

  void rewind(const Mark& mark) {
    for (std::size_t thread = 0; thread < lists_.size(); ++thread)
      lists_[thread].links.resize(mark.sizes[thread]);
    lost_ = mark.lost;
  }

  // Keeps only the links that lead to the frontier, which are few.
  template <typename Label>
  void collect(Frontier<Label>& frontier, int jobs) {
    Trail kept(0);
    frontier.for_each([&](Label& label) {
      if (!lost_) label.link = copy_to(kept, label.link, jobs);
      lost_ = kept.size() > most_links_ / 2;
    });
    lists_ = std::move(kept.lists_);
  }

  // Each link that has been copied says where to.
  Link copy_to(Trail& kept, Link link, int jobs) {
    constexpr Link copied = Link{1} << 63U;
    if (jobs == 0) return link;
    Link& earlier = before(link);
    if (earlier < copied) earlier = kept.keep(copy_to(kept, earlier, jobs - 1)) + copied;
    return earlier - copied + link % 4096;
  }

  std::vector<List> lists_ = std::vector<List>(threads_at_hand() + 1);
  std::size_t most_links_;
  std::vector<Mark> marks_;  // where each slice under way began
  bool lost_ = false;
};

}  // namespace flowlag
