#include <future>
#include <map>
#include <thread>

#include <fmt/format.h>
#include <mpi.h>

#include "cli/ranks.hpp"

namespace flowlag::cli {
namespace {

// To rank 0 goes the outcome of the last item, with its kind as the tag, or at first `ready`. Back
// comes the next item, as its number, name and path between slashes, or nothing if the work is
// over. At any time before that, rank 0 may send `halt`.
enum Tag : int { ready = Outcome::fatal + 1, next_item, halt };

constexpr auto pause = std::chrono::milliseconds(1);

struct Message {
  int rank = 0;
  int tag = 0;
  std::string text;
};

void send(const Message& message) {
  MPI_Send(message.text.data(), static_cast<int>(message.text.size()), MPI_CHAR, message.rank,
           message.tag, MPI_COMM_WORLD);
}

std::optional<Message> try_receive() {
  MPI_Status status;
  int arrived = 0;
  MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &status);
  if (arrived == 0) return std::nullopt;
  int size = 0;
  MPI_Get_count(&status, MPI_CHAR, &size);
  Message message{status.MPI_SOURCE, status.MPI_TAG, std::string(size, '\0')};
  MPI_Recv(message.text.data(), size, MPI_CHAR, message.rank, message.tag, MPI_COMM_WORLD,
           MPI_STATUS_IGNORE);
  return message;
}

// Sleeps while it waits, where MPI_Recv would keep a core busy.
Message receive() {
  for (;; std::this_thread::sleep_for(pause)) {
    if (std::optional<Message> message = try_receive()) return std::move(*message);
  }
}

// As in 3/name/path, with a plus in front of a known one.
Item item_from(const std::string& text) {
  const std::size_t name = text.find('/') + 1;
  const std::size_t path = text.find('/', name) + 1;
  return {text.substr(name, path - name - 1), text.substr(path), std::stoi(text), text[0] == '+'};
}

// Rank 0 has read the instance and written to the folder, so any failure here is this rank's own.
Outcome work_on(const Item& item, const StudyOptions& options, std::atomic<bool>& stop) try {
  Options solving = share_of_rank(options.solving);
  solving.cancel = &stop;
  const Store store(options.out);
  auto trial =
      std::async(std::launch::async, [&] { return run_trial(item, options, solving, store); });
  while (trial.wait_for(10 * pause) == std::future_status::timeout) {
    if (try_receive() || *options.solving.cancel) stop = true;
  }
  Outcome outcome = trial.get();
  if (outcome.kind == Outcome::failed) outcome.kind = Outcome::fatal;
  return outcome;
} catch (const std::exception& error) {
  return {Outcome::fatal, error.what()};
}

class MpiRanks final : public Ranks {
 public:
  MpiRanks() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &working_);
    --working_;
  }

  ~MpiRanks() override {
    for (; rank_ == 0 && working_ > 0; --working_) send({receive().rank, next_item, {}});
    MPI_Finalize();
  }

  bool lead(const StudyOptions& options) override {
    if (rank_ == 0) return true;
    std::atomic<bool> stop = false;
    send({0, ready, {}});
    for (Message order = receive(); order.tag == halt || !order.text.empty(); order = receive()) {
      if (order.tag == halt) continue;  // rank 0 will hand out nothing more
      Outcome outcome = *options.solving.cancel ? Outcome{Outcome::skipped}
                                                : work_on(item_from(order.text), options, stop);
      if (outcome.kind == Outcome::fatal)
        outcome.message = fmt::format("rank {}: {}", rank_, outcome.message);
      send({0, outcome.kind, outcome.message});
    }
    return false;
  }

  void share(Study& study) override {
    auto own_work = std::async(std::launch::async, [&] { study.work(); });
    std::map<int, Item> held;
    for (bool halted = false; working_ > 0;) {
      if (!halted && study.halted()) {
        halted = true;
        for (const auto& [rank, item] : held) send({rank, halt, {}});
      }
      if (const std::optional<Message> message = try_receive()) {
        answer(*message, study, held);
      } else {
        std::this_thread::sleep_for(pause);
      }
    }
    own_work.get();
  }

 private:
  void answer(const Message& message, Study& study, std::map<int, Item>& held) {
    const auto& [rank, tag, text] = message;
    if (tag != ready) study.settle(held.at(rank), {static_cast<Outcome::Kind>(tag), text});
    if (const std::optional<Item> item = study.take()) {
      held[rank] = *item;
      send({rank, next_item,
            fmt::format("{}{}/{}/{}", item->known ? "+" : "", item->number, item->name,
                        item->file.string())});
    } else {
      held.erase(rank);
      --working_;
      send({rank, next_item, {}});
    }
  }

  int rank_ = 0;
  int working_ = 0;  // the other ranks that rank 0 has not yet sent home
};

}  // namespace

std::unique_ptr<Ranks> join_ranks(char** /*argv*/) {
  return std::make_unique<MpiRanks>();
}

}  // namespace flowlag::cli
