#include "bounds/expiry.hpp"

#include <algorithm>

namespace flowlag {

Expiry::Expiry(const Outlook& outlook, std::span<const Span> spans, int first_layer, const StopCheck& stop)
    : spans_(spans), first_layer_(first_layer), end_(first_layer) {
  for (const Span& span : spans) {
    if (span.first < first_layer) end_ = std::max(end_, span.last + 1);
  }
  from_here_.assign(end_ - first_layer + 1, std::vector<Ticks>(spans.size(), no_path));
  const Ticks longest = outlook.network().longest();
  const std::span<const Ticks> credit = outlook.lateness(first_layer);
  std::vector<Ticks> tails = outlook.network().layers[first_layer].so_far;
  for (int position = first_layer; position < end_ && !stop(); ++position) {
    const std::span<const Ticks> to_go = outlook.to_go(position + 1);
    std::vector<Ticks> heads(to_go.size(), no_path);
    std::vector<Ticks>& through = from_here_[position - first_layer];
    for (NodeId node = 0; node < tails.size(); ++node) {
      if (tails[node] + outlook.to_go(position)[node] > longest) continue;
      for (const Outlook::Edge& edge : outlook.edges(position, node)) {
        const Ticks length = tails[node] + edge.length - credit[edge.type];
        heads[edge.head] = std::min(heads[edge.head], length);
        through[edge.type] = std::min(through[edge.type], length + to_go[edge.head]);
      }
    }
    tails.swap(heads);
  }
  for (std::size_t row = from_here_.size() - 1; row-- > 0;) {
    for (std::size_t type = 0; type < spans.size(); ++type) {
      from_here_[row][type] = std::min(from_here_[row][type], from_here_[row + 1][type]);
    }
  }
}

}  // namespace flowlag
