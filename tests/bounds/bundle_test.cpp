#include "bounds/bundle.hpp"

#include <algorithm>
#include <cmath>

#include "bounds/prices.hpp"
#include "support/catch.hpp"

namespace flowlag {

TEST_CASE("the bundle finds the peak of a pyramid, and the mix of its faces") {
  const std::vector<std::vector<double>> slopes{{1, 0}, {0, 1}, {-2, -1}};
  const std::vector<double> heights{0, 1000, 7000};  // all three meet at (2000, 1000)
  Bundle bundle({0, 0}, 1e6, 100);
  std::vector<std::size_t> faces;
  do {
    std::vector<double> values(3);
    for (std::size_t face = 0; face < 3; ++face) {
      values[face] = heights[face] + dot(slopes[face], bundle.trial());
    }
    const std::size_t face = faces.emplace_back(std::ranges::min_element(values) - values.begin());
    bundle.observe(values[face], slopes[face]);
  } while (bundle.promise() > 1 && faces.size() < 50);

  CHECK(bundle.best_value() >= 1995);
  std::vector<double> shares(3);
  for (std::size_t cut = 0; cut < faces.size(); ++cut) shares[faces[cut]] += bundle.weights()[cut];
  CHECK(std::abs(shares[0] - 0.5) < 0.02);
  CHECK(std::abs(shares[1] - 0.25) < 0.02);
}

TEST_CASE("the bundle gives up at the edge of its box") {
  Bundle bundle({0}, 10, 4);
  for (int step = 0; step < 4; ++step) bundle.observe(bundle.trial()[0], {1});
  CHECK(bundle.best_value() == 10);
  CHECK(bundle.promise() == 0);
}

}  // namespace flowlag
