#include "search/beam.hpp"

#include <bit>

#include "model/random.hpp"

namespace flowlag {
namespace {

struct Candidate {
  Prefix prefix;
  double score = 0;
  std::uint64_t jobs_hash = 0;
  std::size_t parent = 0;
};

// Keeps the best so many. Returns the score from which on no more are wanted.
double shorten(std::vector<Candidate>& candidates, std::size_t size) {
  if (candidates.size() <= size) return INFINITY;
  std::ranges::nth_element(candidates, candidates.begin() + static_cast<std::ptrdiff_t>(size), {},
                           &Candidate::score);
  const double worst = candidates[size].score;
  candidates.resize(size);
  return worst;
}

// Keeps the best so many that a better one of the same jobs does not dominate.
void select(const Model& model, int layer, std::vector<Candidate>& candidates, std::size_t width) {
  std::ranges::sort(candidates, {}, &Candidate::score);
  std::vector<const Candidate*> seen(std::bit_ceil(4 * candidates.size() + 1));
  std::size_t kept = 0;
  for (auto next = candidates.begin(); next != candidates.end() && kept < width; ++next) {
    const Candidate*& rival = seen[next->jobs_hash % seen.size()];
    if (rival != nullptr && rival->jobs_hash == next->jobs_hash &&
        model.dominates(rival->prefix.state, next->prefix.state, layer))
      continue;
    if (rival == nullptr) rival = &candidates[kept];
    candidates[kept++] = *next;
  }
  candidates.resize(kept);
}

}  // namespace

std::optional<Sequence> search_beam(const Branching& branching,
                                    const PlacementLosses& losses_from_here, double weight,
                                    std::size_t width, const StopCheck& stop) {
  const Model& model = branching.model;
  const std::size_t types = model.type_count();
  const std::size_t shortlist = 3 * width;  // since some will prove dominated
  std::vector<Candidate> members{{branching.root()}};
  std::vector<Candidate> candidates;
  std::vector<Prefix> children;
  std::vector<int> unplaced = model.counts();  // a row per member
  std::vector<int> next_unplaced;
  std::vector<std::vector<std::pair<int, TypeId>>> links(model.size());  // to parents
  for (int depth = 0; depth < model.size(); ++depth) {
    const std::vector<float>& losses = losses_from_here[depth + 1];
    double worst_wanted = INFINITY;
    candidates.clear();
    for (std::size_t member = 0; member < members.size(); ++member) {
      if (member % 64 == 0 && stop()) return std::nullopt;
      const std::span<const int> row(&unplaced[member * types], types);
      branching.expand(members[member].prefix, depth, row, unbounded, children);
      const double charge = std::transform_reduce(losses.begin(), losses.end(), row.begin(), 0.0,
                                                  std::plus(), std::multiplies<double>());
      for (const Prefix& child : children) {
        const double score =
            static_cast<double>(child.rank) + weight * (charge - losses[child.last]);
        if (score >= worst_wanted) continue;
        candidates.push_back(
            {child, score, members[member].jobs_hash + Random(child.last).next(), member});
      }
      if (candidates.size() > 2 * shortlist) worst_wanted = shorten(candidates, shortlist);
    }
    shorten(candidates, shortlist);
    select(model, depth + 1, candidates, width);
    if (candidates.empty()) return std::nullopt;
    members.swap(candidates);
    next_unplaced.clear();
    for (const Candidate& member : members) {
      links[depth].emplace_back(member.parent, member.prefix.last);
      const int* const row = &unplaced[member.parent * types];
      --next_unplaced.insert(next_unplaced.end(), row, row + types)[member.prefix.last];
    }
    unplaced.swap(next_unplaced);
  }
  std::vector<TypeId> order(model.size());
  for (int depth = model.size() - 1, member = 0; depth >= 0; --depth)
    std::tie(member, order[depth]) = std::pair(links[depth][member]);
  return model.sequence_of(order);
}

}  // namespace flowlag
