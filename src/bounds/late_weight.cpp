#include "bounds/late_weight.hpp"

namespace flowlag {
namespace {

struct DatedBlock {
  Time date = 0;  // by which it must end; below 0 if the job is late even alone
  Time length = 0;
  Time weight = 0;
  JobId id = 0;
};

// The weight that is late, and when the other jobs end. A list has them by rising weight and
// falling end.
using Choice = std::pair<Time, Time>;

std::vector<DatedBlock> dated_blocks(const Model& model, const OpenTime& open,
                                     std::size_t machine) {
  std::vector<DatedBlock> blocks;
  for (const OpenTime::Blocks& job : open.jobs()) {
    const Order& order = *job.order;
    Time date = unbounded;
    if (order.due != unbounded)
      date = open.of(machine, machine == 0 ? order.due - order.p2 - order.lag : order.due);
    if (job.earliest[machine] + job.length[machine] > date || open.cost(job, job.earliest[1]) > 0)
      date = -1;
    blocks.push_back({date, job.length[machine], order.weight, model.later_jobs()[blocks.size()]});
  }
  std::ranges::stable_sort(blocks, {}, &DatedBlock::date);
  return blocks;
}

std::vector<Choice> with_block(const std::vector<Choice>& before, const DatedBlock& block,
                               Time ceiling) {
  std::vector<Choice> choices;
  choices.reserve(2 * before.size());
  const auto add = [&](Choice choice) {
    if (choice.first < ceiling && (choices.empty() || choice.second < choices.back().second))
      choices.push_back(choice);
  };
  auto late = before.begin();
  const auto add_late_before = [&](Choice limit) {
    for (; late != before.end() && Choice(late->first + block.weight, late->second) < limit; ++late)
      add({late->first + block.weight, late->second});
  };
  for (const auto& [weight, end] : before) {
    if (end + block.length > block.date) continue;
    add_late_before({weight, end + block.length});
    add({weight, end + block.length});
  }
  add_late_before({ceiling, 0});
  choices.shrink_to_fit();
  return choices;
}

}  // namespace

std::optional<LateWeight> least_late_weight(const Model& model, std::size_t machine, Time ceiling,
                                            double bytes, const StopCheck& stop) {
  const OpenTime open(model);
  const std::vector<DatedBlock> blocks = dated_blocks(model, open, machine);
  Time start = unbounded;
  for (const OpenTime::Blocks& job : open.jobs()) start = std::min(start, job.earliest[machine]);
  std::vector<std::vector<Choice>> lists{{{open.cost_of_front(), start}}};
  for (const DatedBlock& block : blocks) {
    bytes -= static_cast<double>(lists.back().size() * sizeof(Choice));
    if (bytes < 0 || stop()) return std::nullopt;
    lists.push_back(with_block(lists.back(), block, ceiling));
  }
  if (lists.back().empty()) return LateWeight{ceiling, machine};

  Choice choice = lists.back().front();
  LateWeight least{choice.first, machine};
  for (std::size_t at = blocks.size(); at-- > 0;) {
    const Choice if_late{choice.first - blocks[at].weight, choice.second};
    const bool late = std::ranges::binary_search(lists[at], if_late);
    choice = late ? if_late : Choice(choice.first, choice.second - blocks[at].length);
    if (!late) least.on_time.push_back(blocks[at].id);
  }
  return least;
}

}  // namespace flowlag
