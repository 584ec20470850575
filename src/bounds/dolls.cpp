#include "bounds/dolls.hpp"
#include "knob.hpp"
#include <string>

#include "bounds/doll.hpp"

namespace flowlag {

// At equal effort, dolls 5 layers apart gave better bounds than 2, 10 or 20.
Dolls::Dolls(const Problem& problem, bool dense)
    : problem_(problem), spacing_(dense ? 2 : KNOB(ST, 5)), enough_(problem.size(), SIZE_MAX) {}

// A doll stays wide for some 25 layers.
double Dolls::states_per_width() const {
  return 25.0 * problem_.size() / spacing_;
}

bool Dolls::sweep(Outlook& outlook, std::size_t width, const StopCheck& stop) {
  const Lanes lanes(problem_, outlook.network());
  if (lanes.count <= 64) return sweep_with<1>(outlook, lanes, width, stop);
  if (lanes.count <= 128) return sweep_with<2>(outlook, lanes, width, stop);
  return lanes.count <= 256 && sweep_with<4>(outlook, lanes, width, stop);
}

template <std::size_t words>
bool Dolls::sweep_with(Outlook& outlook, const Lanes& lanes, std::size_t width, const StopCheck& stop) {
  Doll<LaneSet<words>> doll(problem_, outlook, lanes, stop);
  std::string d;
  for (int layer = problem_.size() - 1; layer >= 0 && !stop(); --layer) {
    outlook.pull_back(layer);
    outlook.sort_edges(layer);
    if (layer % spacing_ != 0) continue;
    const std::size_t own_width = std::min(width * (layer == 0 ? std::size_t(KNOB(W0, 1)) : 1), enough_[layer]);
    const auto floor = doll.solve(layer, own_width);
    if (stop()) break;
    outlook.raise_floor(layer, floor.length);
    enough_[layer] = floor.exact ? own_width : SIZE_MAX;
    if (layer % 10 == 0) d += " " + std::to_string((floor.length - outlook.network().shortest()) >> 12);
  }
  TRACE("   dolls W %zu lanes %d:%s", width, lanes.count, d.c_str());
  return enough_[0] == SIZE_MAX;
}

}  // namespace flowlag
