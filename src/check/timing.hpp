// The checker's timing for the jobs of an input. Times are decimals in the input's unit, since
// those of a plan need not be whole steps.
#pragma once

#include "check/proof/book.hpp"
#include "io/input.hpp"

namespace flowlag {

using checker::OpenHours;
using checker::Stint;

[[nodiscard]] checker::Machines machines_of(const Rules& rules, Decimal step);
[[nodiscard]] checker::Order order_in_steps(const Job& job, LagKind lags, Decimal step);

class Timing : public checker::Machines {
 public:
  explicit Timing(const Input& input)
      : Machines(machines_of(input.instance.rules(), input.scale.step())), input_(input) {}

  [[nodiscard]] checker::Order order(const Job& job) const {
    return order_in_steps(job, input_.instance.lags(), input_.scale.step());
  }

  /// The objective after one more job has ended. It stops at 10^20, beyond all that can be claimed.
  [[nodiscard]] Decimal objective_after(Decimal objective, const Job& job, Decimal end) const;

 private:
  const Input& input_;
};

}  // namespace flowlag
