#include "network/completion_bounds.hpp"

#include <algorithm>
#include <numeric>

#include <tbb/blocked_range.h>
#include <tbb/parallel_for.h>

namespace flowlag {
namespace {

// Chosen by the bound that the dolls then reach at 100 to 200 jobs.
constexpr double first_share = 0.8;
constexpr double free_loss = 0.04;       // of the gap; smaller losses are noise in the prices
constexpr double tolerated_drop = 0.02;  // of the gap, at the root

template <typename Visitor>
void for_each_node(std::size_t count, const Visitor& visit) {
  constexpr NodeId nodes_per_task = 64;
  tbb::parallel_for(tbb::blocked_range<NodeId>(0, static_cast<NodeId>(count), nodes_per_task),
                    [&](const tbb::blocked_range<NodeId>& nodes) {
                      for (NodeId node = nodes.begin(); node != nodes.end(); ++node) visit(node);
                    });
}

}  // namespace

CompletionBounds::CompletionBounds(const Network& network, bool charge_deferral,
                                   const StopCheck& stop)
    : network_(network), losses_(placement_losses(network)), levels_(network.jobs() + 1) {
  tbb::parallel_for(0, network.jobs() + 1, [&](int layer) {
    if (stop()) return;
    levels_[layer].deferral.resize(network.prices.reward.size());
    levels_[layer].to_go = network.layers[layer].to_go;
    if (layer < network.jobs()) index_edges(layer);
  });
  if (charge_deferral && !stop()) fit_deferral(stop);
}

void CompletionBounds::index_edges(int layer) {
  const std::vector<Arc>& arcs = network_.layers[layer + 1].arcs;
  Level& level = levels_[layer];
  level.first_edge.resize(network_.layers[layer].size() + 1);
  level.edges.resize(arcs.size());
  for (const Arc& arc : arcs) ++level.first_edge[arc.tail()];
  std::partial_sum(level.first_edge.begin(), level.first_edge.end(), level.first_edge.begin());
  for (const Arc& arc : arcs) {
    level.edges[--level.first_edge[arc.tail()]] = {network_.net_length(arc), arc.head(),
                                                   arc.type()};
  }
}

// A type's deferral is a share of the least loss of placing it from here on.
void CompletionBounds::set_deferral(std::span<const double> shares) {
  const auto slack = static_cast<double>(network_.longest() - network_.shortest());
  const Ticks unit = deferral_unit();
  for (std::size_t type = 0; type < shares.size(); ++type) {
    double least_loss = slack;
    for (int layer = network_.jobs(); layer > 0; --layer) {
      if (layer < network_.jobs()) least_loss = std::min<double>(least_loss, losses_[layer][type]);
      const double deferral = shares[type] * std::max(0.0, least_loss - free_loss * slack);
      levels_[layer].deferral[type] = static_cast<Ticks>(deferral) / unit * unit;
    }
  }
}

void CompletionBounds::recompute(const StopCheck& stop) {
  for (int layer = network_.jobs() - 1; layer >= 0 && !stop(); --layer) {
    std::fill(levels_[layer].to_go.begin(), levels_[layer].to_go.end(), -no_path);
    pull_back(layer);
  }
}

// Losses along one path do not add up, so too much deferral lowers the bound at the root. The types
// that the shortest path then exploits get a smaller share, until the bound is nearly whole again.
void CompletionBounds::fit_deferral(const StopCheck& stop) {
  const auto tolerance = static_cast<Ticks>(
      tolerated_drop * static_cast<double>(network_.longest() - network_.shortest()));
  std::vector<double> shares(network_.prices.reward.size(), first_share);
  for (int attempt = 0; !stop(); ++attempt) {
    set_deferral(shares);
    recompute(stop);
    if (stop() || levels_[0].to_go[0] >= network_.shortest() - tolerance) return;
    std::vector<double> factors(shares.size(), attempt < 4 ? 0.9 : 0.7);
    for (int layer = 0, node = 0; layer < network_.jobs(); ++layer) {
      const auto out = edges(layer, node);
      const Edge& best = *std::min_element(
          out.begin(), out.end(),
          [&](const Edge& a, const Edge& b) { return via(layer, a) < via(layer, b); });
      if (levels_[layer].deferral[best.type] > 0) factors[best.type] = 0.5;
      node = static_cast<int>(best.head);
    }
    std::transform(shares.begin(), shares.end(), factors.begin(), shares.begin(),
                   std::multiplies());
  }
}

Time CompletionBounds::lower_bound() const {
  const Ticks shortest = std::max(levels_[0].to_go[0], network_.shortest());
  return std::min(network_.ceiling, network_.prices.round_up(shortest + network_.total_reward));
}

void CompletionBounds::raise_floor(int layer, Ticks length) {
  levels_[layer].floor = length;
  std::vector<Ticks>& to_go = levels_[layer].to_go;
  for (std::size_t node = 0; node < to_go.size(); ++node) {
    to_go[node] = std::max(to_go[node], length - network_.layers[layer].so_far[node]);
  }
}

void CompletionBounds::pull_back(int layer) {
  std::vector<Ticks>& to_go = levels_[layer].to_go;
  for_each_node(to_go.size(), [&](NodeId node) {
    Ticks best = no_path;
    for (const Edge& edge : edges(layer, node)) best = std::min(best, via(layer, edge));
    to_go[node] = std::max(to_go[node], best);
  });
}

void CompletionBounds::sort_edges(int layer) {
  Level& level = levels_[layer];
  const Level& next = levels_[layer + 1];
  const auto key = [&](const Edge& edge) {
    return edge.length - next.deferral[edge.type] + next.to_go[edge.head];
  };
  for_each_node(level.to_go.size(), [&](NodeId node) {
    std::sort(level.edges.begin() + level.first_edge[node],
              level.edges.begin() + level.first_edge[node + 1],
              [&](const Edge& a, const Edge& b) { return key(a) < key(b); });
  });
}

}  // namespace flowlag
