#include "enumeration/dolls/last_positions.hpp"

#include <algorithm>

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

namespace flowlag {

LastPositions::LastPositions(const CompletionBounds& completions, std::span<const Span> spans,
                             int first_layer, Ticks limit, const StopCheck& stop)
    : spans_(spans), first_layer_(first_layer), end_(first_layer) {
  constexpr std::size_t nodes_per_task = 128;
  for (const Span& span : spans) {
    if (span.first < first_layer) end_ = std::max(end_, span.last + 1);
  }
  from_here_.assign(end_ - first_layer + 1, std::vector<Ticks>(spans.size(), no_path));
  const std::span<const Ticks> credit = completions.deferral(first_layer);
  std::vector<Ticks> tails = completions.network().layers[first_layer].so_far;
  for (int position = first_layer; position < end_ && !stop(); ++position) {
    const std::span<const Ticks> to_go = completions.to_go(position + 1);
    // Per head, and then per type: the shortest path to it, and the shortest through it.
    using Labels = std::vector<Ticks>;
    tbb::enumerable_thread_specific<Labels> parts(to_go.size() + spans.size(), no_path);
    tbb::parallel_for(
        tbb::blocked_range<std::size_t>(0, tails.size(), nodes_per_task), [&](const auto& nodes) {
          Ticks* const heads = parts.local().data();
          Ticks* const through = heads + to_go.size();
          for (auto node = static_cast<NodeId>(nodes.begin()); node != nodes.end(); ++node) {
            if (tails[node] + completions.to_go(position)[node] >= limit) continue;
            for (const CompletionBounds::Edge& edge : completions.edges(position, node)) {
              const Ticks length = tails[node] + edge.length - credit[edge.type];
              heads[edge.head] = std::min(heads[edge.head], length);
              through[edge.type] = std::min(through[edge.type], length + to_go[edge.head]);
            }
          }
        });
    tails.assign(to_go.size() + spans.size(), no_path);
    for (const Labels& part : parts)
      std::ranges::transform(part, tails, tails.begin(), std::ranges::min);
    from_here_[position - first_layer].assign(tails.end() - std::ssize(spans), tails.end());
    tails.resize(to_go.size());
  }
  for (std::size_t row = from_here_.size() - 1; row-- > 0;) {
    for (std::size_t type = 0; type < spans.size(); ++type) {
      from_here_[row][type] = std::min(from_here_[row][type], from_here_[row + 1][type]);
    }
  }
}

}  // namespace flowlag
