// Floors under an outlook, by nested suffix problems: Russian doll search (Verfaillie, Lemaitre and
// Schiex 1996) on the network.
//
// The gap of the network bound is spread along the sequence, but a search must treat all of it as
// room to deviate at every position. The doll at layer m takes any path to that layer, and from
// there on places no job twice and leaves out only jobs that could have come before. Every real
// sequence is such a path, and so is every path of a larger doll. So the doll's optimum is a floor
// for layer m. Solved from the back, each doll is bounded by the floors of the smaller ones, and
// has only the gap of a few positions as its room.
#pragma once

#include <vector>

#include "bounds/lanes.hpp"
#include "bounds/outlook.hpp"

namespace flowlag {

class Dolls {
 public:
  /// `dense` puts a doll at every second layer, for tests on small instances.
  Dolls(const Problem& problem, double bytes, bool dense);

  /// Solves the dolls from the last to the one at the root, as far as about so many `states` allow.
  /// The outlook stays valid if stopped. Returns whether more of them could raise its bound.
  bool sweep(Outlook& outlook, double states, const StopCheck& stop);

 private:
  template <std::size_t words>
  bool sweep_with(Outlook& outlook, const Lanes& lanes, double width, const StopCheck& stop);

  const Problem& problem_;
  double widest_;
  int spacing_;
  // Per layer, a width that solved its doll outright. More would only follow hopeless paths.
  std::vector<std::size_t> enough_;
};

}  // namespace flowlag
