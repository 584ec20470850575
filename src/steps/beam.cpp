// A beam search follows the strongest bound at hand to better schedules. It closes the gap from
// above, and every lower cutoff lets filtering take more of each network.
//
// Ranked by the bound alone, a beam puts off awkward jobs, because the bound does not see that they
// must still be placed. So a prefix is also charged, for each unplaced job, a weight times the
// least loss of placing it from here on. Unlike deferral, that charge is a guide and no bound.
#include <bit>

#include "network/deferral.hpp"
#include "steps/step.hpp"
#include "system/tasks.hpp"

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

// Empty if stopped, or if every prefix of the beam ran into a dead end of the network.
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
      const auto own_row = next_unplaced.insert(next_unplaced.end(), row, row + types);
      --own_row[member.prefix.last];
    }
    unplaced.swap(next_unplaced);
  }
  std::vector<TypeId> order(model.size());
  for (int depth = model.size() - 1, member = 0; depth >= 0; --depth)
    std::tie(member, order[depth]) = std::pair(links[depth][member]);
  return model.sequence_of(order);
}

// Several beams, each with its own part of the weights and followed by local search.
void follow(const Workspace& workspace, const Branching& branching, PlacementLosses losses,
            Effort effort) {
  if (workspace.stopped()) return;
  const PrimalParameters& parameters = workspace.parameters.primal;
  constexpr float hopeless = 1e17F;  // so that sums of losses stay finite
  losses = losses_from_here(std::move(losses), hopeless);
  const int beams = std::max(2, workspace.threads);
  const double jobs = workspace.model.size();
  // Two rows of counts, a row of links, and the shortlist of candidates.
  const double bytes_per_width = 32 * jobs + 1200;
  const std::size_t width =
      std::min(affordable(effort / beams * (1 - parameters.annealing_share),
                          workspace.parameters.efforts.beam_job * jobs * jobs),
               affordable(workspace.state_bytes() / workspace.threads, bytes_per_width));
  for_each_rival(beams, [&, seed = workspace.primal.next_seed()](int beam) {
    const double weight =
        parameters.least_weight * std::pow(parameters.greatest_weight / parameters.least_weight,
                                           (beam + Random(seed + beam).fraction()) / beams);
    std::optional<Sequence> sequence =
        search_beam(branching, losses, weight, width, workspace.stop());
    if (sequence) sequence = workspace.primal.descend(*sequence, "beam");
    workspace.primal.perturb(sequence.value_or(workspace.monitor.best()),
                             effort / beams * parameters.annealing_share);
  });
}

// The losses that a beam goes by. Empty if there is no bound to follow, or no room for them.
std::optional<PlacementLosses> guide_for(const Workspace& workspace, const Subproblem& subproblem,
                                         Effort effort) {
  const Model& model = workspace.model;
  if (subproblem.network) return subproblem.network->placement_losses(model, workspace.stop());
  const double bytes = 1.0 * model.size() * model.type_count() * sizeof(float);
  if (workspace.relaxation == nullptr || bytes > workspace.memory.network) return std::nullopt;
  return workspace.relaxation->placement_losses(effort, workspace.stop());
}

void follow_strongest(const Workspace& workspace, Subproblem& subproblem, Effort effort) {
  const Branching branching = branching_of(workspace, subproblem);
  if (std::optional<PlacementLosses> losses = guide_for(workspace, subproblem, effort)) {
    follow(workspace, branching, std::move(*losses), effort);
  } else {
    workspace.primal.perturb(effort);
  }
}

// Whether the scouts (see prefixes.hpp) take the place of the beam, so that at most annealing is
// left for this step.
bool left_to_scouts(const Workspace& workspace, const Subproblem& subproblem) {
  const Parameters& parameters = workspace.parameters;
  const bool has_scouts = subproblem.network && workspace.model.size() <= max_row_size;
  return has_scouts && parameters.techniques.enumeration && !parameters.primal.beam_beside_scouts;
}

Effort least_beam_effort(const Workspace& workspace, const Subproblem& subproblem) {
  if (!subproblem.network) return workspace.relaxation_turn();
  const EffortsParameters& efforts = workspace.parameters.efforts;
  return workspace.turn(subproblem, efforts.guided_arc) +
         efforts.guided_pair * workspace.model.size() * workspace.model.free_jobs();
}

class Beam final : public Step {
  std::string_view name() const override { return "beam"; }

  std::optional<Bid> bid(const Workspace& workspace, const Subproblem& subproblem) const override {
    if (left_to_scouts(workspace, subproblem) && !workspace.primal.improver().adds_to_scouts())
      return {};
    const auto bound = static_cast<double>(subproblem.lower_bound);
    return Bid{Kind::improves,
               workspace.parameters.bids.beam,
               static_cast<double>(workspace.monitor.cutoff()) - bound,
               bound,
               least_beam_effort(workspace, subproblem),
               INFINITY};
  }

  Report run(const Workspace& workspace, Subproblem& subproblem, Effort effort) override {
    const Time cutoff = workspace.monitor.cutoff();
    if (left_to_scouts(workspace, subproblem)) {
      workspace.primal.perturb(effort);
    } else {
      follow_strongest(workspace, subproblem, effort);
    }
    return {static_cast<double>(cutoff - workspace.monitor.cutoff())};
  }
};

}  // namespace

const StepFactory beam_step = new_step<Beam>;

}  // namespace flowlag
