#include "bounds/dolls.hpp"

#include "bounds/doll.hpp"

namespace flowlag {

namespace {

constexpr int usual_spacing = 5;  // at equal effort, better than 2, 10 or 20
// Against one share of the states for each doll that is still open. The one at the root has the
// widest gap left, and 8 shares for it proved more than 1 or 4.
constexpr double root_share = 8;
constexpr double settled_share = 0.15;
constexpr double wide_layers = 25;        // for about so many, a doll uses its whole width
constexpr double bytes_per_width = 1024;  // an upper estimate

}  // namespace

Dolls::Dolls(const Problem& problem, double bytes, bool dense)
    : problem_(problem),
      widest_(std::max(1.0, bytes / bytes_per_width)),
      spacing_(dense ? 2 : usual_spacing),
      enough_(problem.size(), SIZE_MAX) {}

bool Dolls::sweep(Outlook& outlook, double states, const StopCheck& stop) {
  double shares = root_share + settled_share * problem_.size() / spacing_;
  for (int layer = spacing_; layer < problem_.size(); layer += spacing_)
    shares += enough_[layer] == SIZE_MAX ? 1 : 0;
  const double width = std::max(1.0, states / (wide_layers * shares));
  const Lanes lanes(problem_, outlook.losses());
  if (lanes.count <= 64) return sweep_with<1>(outlook, lanes, width, stop);
  if (lanes.count <= 128) return sweep_with<2>(outlook, lanes, width, stop);
  return lanes.count <= 256 && sweep_with<4>(outlook, lanes, width, stop);
}

template <std::size_t words>
bool Dolls::sweep_with(Outlook& outlook, const Lanes& lanes, double width, const StopCheck& stop) {
  Doll<LaneSet<words>> doll(problem_, outlook, lanes, stop);
  for (int layer = problem_.size() - 1; layer >= 0 && !stop(); --layer) {
    outlook.pull_back(layer);
    outlook.sort_edges(layer);
    if (layer % spacing_ != 0) continue;
    const auto own_width =
        std::min(static_cast<std::size_t>(std::min(widest_, width * (layer == 0 ? root_share : 1))),
                 enough_[layer]);
    const auto floor = doll.solve(layer, own_width);
    if (stop()) break;
    outlook.raise_floor(layer, floor.length);
    enough_[layer] = floor.exact ? own_width : SIZE_MAX;
  }
  return enough_[0] == SIZE_MAX && width < widest_;
}

}  // namespace flowlag
