#include "search/subsets.hpp"

#include <bit>
#include <utility>

namespace flowlag {
namespace {

class Subsets {
 public:
  Subsets(const Model& model, Time ceiling) : model_(model), ceiling_(ceiling) {
    for (int at = 0; at < model.free_jobs(); ++at) {
      const JobId id = model.later_jobs()[at];
      FreeJob& job = jobs_[at] = {id, model.type_of(id)};
      for (int other = 0; other < model.free_jobs(); ++other) {
        const TypeId type = model.type_of(model.later_jobs()[other]);
        const bool earlier_twin = type == job.type && other < at;
        if (earlier_twin || std::ranges::count(model.predecessors(job.type), type) > 0)
          job.predecessors |= Set{1} << other;
      }
    }
    if (model.is_book()) weight_after_front_ = weight_of(model.later_jobs());
  }

  std::optional<Sequence> run(const std::function<bool(double)>& fits, const StopCheck& stop) {
    constexpr Set between_looks = 256;
    const Set all = (Set{1} << model_.free_jobs()) - 1;
    labels_.reserve(std::min<std::size_t>(4 * (all + 1), 1 << 14));
    starts_.reserve(all + 2);
    starts_ = {0};
    if (const State front = model_.after(model_.first_jobs()); is_allowed(front.cost))
      labels_.push_back({front});
    starts_.push_back(labels_.size());
    for (Set set = 1; set <= all; ++set) {
      if (set % between_looks == 0 && (stop() || !make_room(fits))) return std::nullopt;
      gather(set);
      if (ceiling_ != unbounded) prune(set, all - set);
      starts_.push_back(labels_.size());
    }
    const std::vector<Label> complete = through_last_jobs(starts_[all], stop);
    if (complete.empty()) return std::nullopt;
    return sequence_to(*std::ranges::min_element(
        complete, {}, [](const Label& label) { return std::pair(label.state.cost, label.ties); }));
  }

 private:
  using Set = std::uint32_t;
  struct FreeJob {
    JobId id = 0;
    TypeId type = 0;
    Set predecessors = 0;
  };
  struct Label {
    State state;
    Time ties = 0;  // the total completion time, if that breaks them
    std::uint32_t parent = 0;
    JobId job = 0;  // its last free one
  };

  [[nodiscard]] Time weight_of(std::span<const JobId> jobs) const {
    Time weight = 0;
    for (const JobId id : jobs) weight += model_.order(model_.type_of(id)).weight;
    return weight;
  }
  [[nodiscard]] bool is_allowed(Time cost) const {
    return !model_.has_deadlines() || cost < model_.most_cost_per_job();
  }

  bool make_room(const std::function<bool(double)>& fits) {
    if (2 * labels_.size() < labels_.capacity()) return true;
    // While it moves, the old table is there too.
    const std::size_t wanted = 4 * labels_.size();
    if (wanted > UINT32_MAX || !fits(1.5 * static_cast<double>(wanted * sizeof(Label))))
      return false;
    labels_.reserve(wanted);
    return true;
  }

  void append(Label& label, TypeId type, int position) const {
    label.state = model_.append(label.state, type, position);
    if (model_.breaks_ties()) label.ties += label.state.ends().machine2;
  }

  // With so much weight still to come.
  [[nodiscard]] bool beats(const Label& a, const Label& b, int layer, Time weight) const {
    if (!model_.is_book()) return model_.dominates_by_backlog(a.state, b.state, layer);
    if (a.state.cost == b.state.cost && a.ties > b.ties) return false;
    return Model::dominates_by_ends(a.state, b.state) ||
           (a.state.cost < b.state.cost && model_.outweighs(a.state, b.state, weight));
  }

  // Among the `labels` from the `first` on, of which none beats another.
  void offer(std::vector<Label>& labels, std::size_t first, const Label& label, int layer,
             Time weight) const {
    const auto rivals = labels.begin() + static_cast<std::ptrdiff_t>(first);
    const auto wins = [&](const Label& rival) { return beats(rival, label, layer, weight); };
    const auto loses = [&](const Label& rival) { return beats(label, rival, layer, weight); };
    if (!is_allowed(label.state.cost) || std::any_of(rivals, labels.end(), wins)) return;
    labels.erase(std::remove_if(rivals, labels.end(), loses), labels.end());
    labels.push_back(label);
  }

  // The prefixes of a set, from those of the sets with one job less.
  [[gnu::flatten]] void gather(Set set) {
    const int layer = model_.first_free() + std::popcount(set);
    Time weight = weight_after_front_;
    for (Set left = set; left != 0 && model_.is_book(); left &= left - 1)
      weight -= model_.order(jobs_[std::countr_zero(left)].type).weight;
    for (Set left = set; left != 0; left &= left - 1) {
      const FreeJob& last = jobs_[std::countr_zero(left)];
      const Set before = set - (left & -left);
      if ((last.predecessors & ~before) != 0) continue;
      for (std::size_t parent = starts_[before]; parent < starts_[before + 1]; ++parent) {
        Label label{labels_[parent].state, labels_[parent].ties, static_cast<std::uint32_t>(parent),
                    last.id};
        append(label, last.type, layer - 1);
        offer(labels_, starts_[set], label, layer, weight);
      }
    }
  }

  [[gnu::flatten]] void prune(Set set, Set open) {
    const auto is_too_dear = [&](const Label& label) {
      Time cost = label.state.cost;
      for (Set left = open; left != 0; left &= left - 1) {
        const Order& job = model_.order(jobs_[std::countr_zero(left)].type);
        cost += model_.book().cost(job, label.state.ends().machine2 + job.setup2 + job.p2, false);
      }
      return cost > ceiling_;
    };
    const auto first = labels_.begin() + static_cast<std::ptrdiff_t>(starts_[set]);
    labels_.erase(std::remove_if(first, labels_.end(), is_too_dear), labels_.end());
  }

  // The labels from the `first` on, after the jobs that are fixed at the end. Empty if stopped.
  [[nodiscard]] std::vector<Label> through_last_jobs(std::size_t first,
                                                     const StopCheck& stop) const {
    constexpr int between_comparisons = 32;
    std::vector<Label> labels(labels_.begin() + static_cast<std::ptrdiff_t>(first), labels_.end());
    for (int from = model_.end_free(); from < model_.size(); from += between_comparisons) {
      if (stop()) return {};
      const int layer = std::min(model_.size(), from + between_comparisons);
      for (Label& label : std::exchange(labels, {})) {
        for (int at = from; at < layer && is_allowed(label.state.cost); ++at)
          append(label, model_.type_of(model_.fixed_order()[at]), at);
        offer(labels, 0, label, layer, weight_after_front_);
      }
    }
    return labels;
  }

  [[nodiscard]] Sequence sequence_to(Label label) const {
    Sequence sequence = model_.fixed_order();
    for (int at = model_.end_free() - 1; at >= model_.first_free(); --at) {
      sequence[at] = label.job;
      label = labels_[label.parent];
    }
    return sequence;
  }

  const Model& model_;
  Time ceiling_;
  std::array<FreeJob, most_jobs_in_subsets> jobs_;
  Time weight_after_front_ = 0;
  std::vector<Label> labels_;        // set by set
  std::vector<std::size_t> starts_;  // per set
};

}  // namespace

std::optional<Sequence> search_subsets(const Model& model, Time ceiling,
                                       const std::function<bool(double)>& fits,
                                       const StopCheck& stop) {
  return Subsets(model, ceiling).run(fits, stop);
}

}  // namespace flowlag
