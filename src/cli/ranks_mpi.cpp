#include <future>
#include <map>
#include <thread>

#include <fmt/core.h>
#include <mpi.h>

#include "cli/ranks.hpp"
#include "search/setup.hpp"

namespace flowlag::cli {
namespace {

// To rank 0 goes the outcome of the last item, with its kind as the tag. Back comes the next item,
// as its number, name and path between slashes, or nothing if the work is over.
struct Message {
  int rank = 0;
  int tag = 0;
  std::string text;
};

void send(const Message& message) {
  MPI_Send(message.text.data(), static_cast<int>(message.text.size()), MPI_CHAR, message.rank,
           message.tag, MPI_COMM_WORLD);
}

// Sleeps while it waits, where MPI_Recv would keep a core busy.
Message receive() {
  MPI_Status status;
  for (int arrived = 0;; std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &status);
    if (arrived != 0) break;
  }
  int size = 0;
  MPI_Get_count(&status, MPI_CHAR, &size);
  Message message{status.MPI_SOURCE, status.MPI_TAG, std::string(size, '\0')};
  MPI_Recv(message.text.data(), size, MPI_CHAR, message.rank, message.tag, MPI_COMM_WORLD,
           MPI_STATUS_IGNORE);
  return message;
}

Item item_from(const std::string& text) {
  const std::size_t name = text.find('/') + 1;
  const std::size_t path = text.find('/', name) + 1;
  return {text.substr(name, path - name - 1), text.substr(path), std::stoi(text)};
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
    for (; rank_ == 0 && working_ > 0; --working_) send({receive().rank, 0, {}});
    MPI_Finalize();
  }

  bool lead(StudyOptions& options) override {
    MPI_Comm machine = MPI_COMM_NULL;
    int neighbours = 1;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &neighbours);
    MPI_Comm_free(&machine);
    options.solving.memory_limit = memory_limit(options.solving) / neighbours;
    options.solving.threads = std::max(1, options.solving.threads);
    if (rank_ == 0) return true;
    for (Outcome outcome;;) {
      send({0, outcome.kind, outcome.message});
      const std::string item = receive().text;
      if (item.empty()) return false;
      outcome = run_trial(item_from(item), options.reading, options.solving, Store(options.out));
    }
  }

  void share(Study& study) override {
    auto own_work = std::async(std::launch::async, [&] { study.work(); });
    std::map<int, Item> held;
    while (working_ > 0) {
      const auto [rank, tag, text] = receive();
      study.settle(held[rank], {static_cast<Outcome::Kind>(tag), text});
      const std::optional<Item> item = study.take();
      send({rank, 0,
            item ? fmt::format("{}/{}/{}", item->number, item->name, item->file.string()) : ""});
      held[rank] = item.value_or(Item{});
      working_ -= item ? 0 : 1;
    }
    own_work.get();
  }

 private:
  int rank_ = 0;
  int working_ = 0;  // the other ranks that rank 0 has not yet sent home
};

}  // namespace

std::unique_ptr<Ranks> join_ranks(char** /*argv*/) {
  return std::make_unique<MpiRanks>();
}

}  // namespace flowlag::cli
