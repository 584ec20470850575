#include "search/beam.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>
#include <utility>

#include "model/random.hpp"

namespace flowlag {
namespace {

// Deferral is capped here, in ticks, so that sums stay finite.
constexpr float hopeless = 1e17F;

// Per depth and type, the charge for a job that is still unplaced.
PlacementLosses deferral_of(PlacementLosses losses, float weight) {
  for (std::size_t depth = losses.size() - 1; depth-- > 0;) {
    for (std::size_t type = 0; type < losses[depth].size(); ++type) {
      losses[depth][type] = std::min(losses[depth][type], losses[depth + 1][type]);
    }
  }
  for (auto& row : losses) {
    for (float& loss : row) loss = weight * std::min(loss, hopeless);
  }
  losses.emplace_back(losses.back().size());
  return losses;
}

struct Candidate {
  Prefix prefix;
  double score = 0;
  std::uint64_t jobs_hash = 0;
  int parent = 0;
};

class Beam {
 public:
  Beam(const Problem& problem, const Branching& branching, const PlacementLosses& losses,
       const BeamSettings& settings)
      : problem_(problem),
        branching_(branching),
        settings_(settings),
        deferral_(deferral_of(losses, settings.deferral_weight)),
        members_{{branching.root()}},
        unplaced_(problem.counts()) {}

  std::optional<Sequence> run(const StopCheck& stop) {
    for (int depth = 0; depth < problem_.size(); ++depth) {
      candidates_.clear();
      worst_wanted_ = std::numeric_limits<double>::infinity();
      for (int member = 0; member < std::ssize(members_); ++member) {
        if (member % 64 == 0 && stop()) return std::nullopt;
        expand(member, depth);
      }
      select(problem_.size() - depth - 1);
      if (members_.empty()) return std::nullopt;
    }
    std::vector<TypeId> order(problem_.size());
    for (int depth = problem_.size() - 1, member = 0; depth >= 0; --depth) {
      std::tie(member, order[depth]) = std::pair(steps_[depth][member]);
    }
    return problem_.sequence_of(order);
  }

 private:
  [[nodiscard]] std::span<const int> unplaced_of(int member) const {
    const std::size_t types = problem_.type_count();
    return std::span(unplaced_).subspan(member * types, types);
  }

  void expand(int member, int depth) {
    const std::span<const int> unplaced = unplaced_of(member);
    children_.clear();
    branching_.expand(members_[member].prefix, depth, unplaced, unbounded, children_);
    const std::vector<float>& prices = deferral_[depth + 1];
    const double deferral = std::transform_reduce(prices.begin(), prices.end(), unplaced.begin(),
                                                  0.0, std::plus(), std::multiplies<double>());
    for (const Prefix& child : children_) {
      const double score = static_cast<double>(child.rank) + (deferral - prices[child.last]);
      if (score >= worst_wanted_) continue;
      candidates_.push_back(
          {child, score, members_[member].jobs_hash + Random(child.last).next(), member});
    }
    if (candidates_.size() > 2 * shortlist_size()) shorten();
  }

  // More than the width, since some will prove dominated.
  [[nodiscard]] std::size_t shortlist_size() const { return 3 * settings_.width; }

  static bool better(const Candidate& a, const Candidate& b) { return a.score < b.score; }

  void shorten() {
    const auto last = candidates_.begin() + static_cast<std::ptrdiff_t>(shortlist_size());
    std::nth_element(candidates_.begin(), last, candidates_.end(), better);
    worst_wanted_ = last->score;
    candidates_.erase(last, candidates_.end());
  }

  void select(int remaining_jobs) {
    if (candidates_.size() > shortlist_size()) shorten();
    std::sort(candidates_.begin(), candidates_.end(), better);
    std::vector<const Candidate*> seen(std::bit_ceil(4 * candidates_.size() + 1));
    members_.clear();
    next_unplaced_.clear();
    auto& steps = steps_.emplace_back();
    for (const Candidate& candidate : candidates_) {
      if (members_.size() == settings_.width) break;
      const Candidate*& rival = seen[candidate.jobs_hash % seen.size()];
      if (rival != nullptr && rival->jobs_hash == candidate.jobs_hash &&
          sure_advantage(rival->prefix.state, candidate.prefix.state, remaining_jobs) >= 0) {
        continue;
      }
      if (rival == nullptr) rival = &candidate;
      members_.push_back(candidate);
      steps.emplace_back(candidate.parent, candidate.prefix.last);
      const std::span<const int> unplaced = unplaced_of(candidate.parent);
      --next_unplaced_.insert(next_unplaced_.end(), unplaced.begin(),
                              unplaced.end())[candidate.prefix.last];
    }
    unplaced_.swap(next_unplaced_);
  }

  const Problem& problem_;
  const Branching& branching_;
  const BeamSettings& settings_;
  PlacementLosses deferral_;
  std::vector<Candidate> members_;
  std::vector<int> unplaced_;  // a row per member
  std::vector<int> next_unplaced_;
  std::vector<std::vector<std::pair<int, TypeId>>> steps_;  // per depth and member: parent, type
  std::vector<Prefix> children_;
  std::vector<Candidate> candidates_;
  double worst_wanted_ = 0;
};

}  // namespace

std::optional<Sequence> search_beam(const Problem& problem, const Branching& branching,
                                    const PlacementLosses& losses, const BeamSettings& settings,
                                    const StopCheck& stop) {
  return Beam(problem, branching, losses, settings).run(stop);
}

}  // namespace flowlag
