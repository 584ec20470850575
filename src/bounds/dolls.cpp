#include "bounds/dolls.hpp"
#include "knob.hpp"
#include <string>

#include "bounds/doll.hpp"

namespace flowlag {

// At equal effort, dolls 5 layers apart gave better bounds than 2, 10 or 20.
Dolls::Dolls(const Problem& problem, std::size_t widest, bool dense)
    : problem_(problem), widest_(widest), spacing_(dense ? 2 : KNOB(ST, 5)), enough_(problem.size(), SIZE_MAX) {}

bool Dolls::sweep(Outlook& outlook, double states, const StopCheck& stop) {
  double shares = KNOB(W0, 8) + KNOB(WX, 0.15) * problem_.size() / spacing_;
  for (int layer = spacing_; layer < problem_.size(); layer += spacing_) shares += enough_[layer] == SIZE_MAX ? 1 : 0;
  const double width = std::max(1.0, states / (25 * shares));
  const Lanes lanes(problem_, outlook.network());
  if (lanes.count <= 64) return sweep_with<1>(outlook, lanes, width, stop);
  if (lanes.count <= 128) return sweep_with<2>(outlook, lanes, width, stop);
  return lanes.count <= 256 && sweep_with<4>(outlook, lanes, width, stop);
}

template <std::size_t words>
bool Dolls::sweep_with(Outlook& outlook, const Lanes& lanes, double width, const StopCheck& stop) {
  Doll<LaneSet<words>> doll(problem_, outlook, lanes, stop);
  std::string d;
  for (int layer = problem_.size() - 1; layer >= 0 && !stop(); --layer) {
    outlook.pull_back(layer);
    outlook.sort_edges(layer);
    if (layer % spacing_ != 0) continue;
    const auto own_width = std::min(static_cast<std::size_t>(std::min<double>(widest_, width * (layer == 0 ? KNOB(W0, 8) : 1))), enough_[layer]);
    const auto floor = doll.solve(layer, own_width);
    if (stop()) break;
    outlook.raise_floor(layer, floor.length);
    enough_[layer] = floor.exact ? own_width : SIZE_MAX;
    if (layer % 10 == 0) d += " " + std::to_string((floor.length - outlook.network().shortest()) >> 12);
  }
  TRACE("   dolls W %.0f lanes %d:%s", width, lanes.count, d.c_str());
  return enough_[0] == SIZE_MAX && width < widest_;
}

}  // namespace flowlag
