// The messages between MPI ranks: migrants and stop requests without blocking, and the collective steps
// by which all ranks come to the same result or the same error.
#pragma once

#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <list>
#include <stdexcept>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "meta/core/serialise.hpp"
#include "meta/core/stop.hpp"

namespace meta::detail {

/// Works on a copy of the communicator, so its messages never meet the caller's. Constructing and
/// destroying it are collective.
class Channel {
 public:
  explicit Channel(MPI_Comm communicator) {
    int ready = 0;
    MPI_Initialized(&ready);
    require(ready != 0, "call MPI_Init_thread before using meta/mpi.hpp");
    int level = MPI_THREAD_SINGLE;
    int on_main_thread = 0;
    MPI_Query_thread(&level);
    MPI_Is_thread_main(&on_main_thread);
    require(on_main_thread != 0 || level >= MPI_THREAD_SERIALIZED,
            "call meta/mpi.hpp from the thread that initialised MPI, or ask for MPI_THREAD_SERIALIZED");
    MPI_Comm_dup(communicator, &communicator_);
    MPI_Comm_rank(communicator_, &rank_);
    MPI_Comm_size(communicator_, &ranks_);
  }
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  ~Channel() { MPI_Comm_free(&communicator_); }

  [[nodiscard]] std::size_t rank() const { return static_cast<std::size_t>(rank_); }
  [[nodiscard]] std::size_t ranks() const { return static_cast<std::size_t>(ranks_); }
  [[nodiscard]] StopSource halt() const { return halt_; }

  /// Dropped if earlier messages are still on their way; a newer best will follow.
  void send(std::size_t receiver, Bytes bytes) {
    if (outgoing_.size() < 4) post(static_cast<int>(receiver), migrant_tag, std::move(bytes));
  }

  /// The migrants that have arrived in full. Also handles stop requests.
  std::vector<Bytes> poll() {
    MPI_Status status;
    for (int waiting = 0;
         MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, communicator_, &waiting, &status), waiting != 0;) {
      int count = 0;
      MPI_Get_count(&status, MPI_BYTE, &count);
      Message& message = incoming_.emplace_back(Message{Bytes(static_cast<std::size_t>(count))});
      MPI_Irecv(message.bytes.data(), count, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, communicator_,
                &message.request);
      if (status.MPI_TAG != stop_tag) continue;
      halt_.request_stop();
      if (rank_ == 0) stop_all();
      stop_sent_ = true;  // Rank 0 has told everyone.
    }
    std::vector<Bytes> arrived;
    outgoing_.remove_if([](Message& message) { return complete(message.request); });
    incoming_.remove_if([&](Message& message) {
      if (!complete(message.request)) return false;
      if (!message.bytes.empty()) arrived.push_back(std::move(message.bytes));
      return true;
    });
    return arrived;
  }

  /// Goes through rank 0, so that many ranks stopping at once send 2N messages and not N^2.
  void stop_all() {
    if (std::exchange(stop_sent_, true)) return;
    halt_.request_stop();
    for (int receiver = rank_ == 0 ? 1 : 0; receiver < (rank_ == 0 ? ranks_ : 1); ++receiver)
      post(receiver, stop_tag, {});
  }

  /// Runs `task` and waits until every rank has. If it threw anywhere, all ranks stop and then throw:
  /// an `InputError` as such, and anything else as itself where it happened and a `runtime_error` elsewhere.
  template <class Task>
  void together(Task task) {
    std::exception_ptr error;
    std::pair<std::string, bool> description;
    try {
      task();
    } catch (const std::exception& caught) {
      error = std::current_exception();
      description = {caught.what(), dynamic_cast<const InputError*>(&caught) != nullptr};
    } catch (...) {
      error = std::current_exception();
      description.first = "an exception of unknown type";
    }
    if (error) stop_all();
    drain();
    drain();  // Rank 0 may have passed on a stop request during the first.
    int failed = error ? rank_ : ranks_;
    MPI_Allreduce(MPI_IN_PLACE, &failed, 1, MPI_INT, MPI_MIN, communicator_);
    if (failed == ranks_) return;
    share(static_cast<std::size_t>(failed), description.first, description.second);
    if (failed == rank_ || (error && failed == 0)) std::rethrow_exception(error);
    const std::string message = "rank " + std::to_string(failed) + ": " + description.first;
    if (description.second) throw InputError(message);
    throw std::runtime_error(message);
  }

  /// Gives every rank the values that `root` has.
  template <Serialisable... Values>
  void share(std::size_t root, Values&... values) const {
    Bytes bytes = root == rank() ? packed(values...) : Bytes();
    std::uint64_t size = bytes.size();
    MPI_Bcast(&size, 1, MPI_UINT64_T, static_cast<int>(root), communicator_);
    bytes.resize(size);
    for (std::size_t done = 0; done < size; done += largest_message) {
      MPI_Bcast(bytes.data() + done, static_cast<int>(std::min(largest_message, bytes.size() - done)),
                MPI_BYTE, static_cast<int>(root), communicator_);
    }
    std::span<const std::byte> rest(bytes);
    if (root != rank()) unpack(rest, values...);
  }

  /// Every rank's bytes, end to end in the order of the ranks.
  [[nodiscard]] Bytes gather(const Bytes& own) const {
    const auto size = static_cast<int>(own.size());
    std::vector<int> sizes(ranks());
    MPI_Allgather(&size, 1, MPI_INT, sizes.data(), 1, MPI_INT, communicator_);
    std::vector<int> starts;
    starts.reserve(ranks());
    std::size_t total = 0;
    for (const int each : sizes)
      starts.push_back(static_cast<int>(std::exchange(total, total + static_cast<std::size_t>(each))));
    require(total <= largest_message, "the ranks' results pass the limit of 1 GB");
    Bytes all(total);
    MPI_Allgatherv(own.data(), size, MPI_BYTE, all.data(), sizes.data(), starts.data(), MPI_BYTE,
                   communicator_);
    return all;
  }

 private:
  static constexpr int migrant_tag = 1;
  static constexpr int stop_tag = 2;
  static constexpr std::size_t largest_message = std::size_t{1} << 30U;

  struct Message {
    Bytes bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  static bool complete(MPI_Request& request) {
    int done = 0;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    return done != 0;
  }

  void post(int receiver, int tag, Bytes bytes) {
    require(bytes.size() <= largest_message, "a solution is larger than the limit of 1 GB");
    Message& message = outgoing_.emplace_back(Message{std::move(bytes)});
    MPI_Issend(message.bytes.data(), static_cast<int>(message.bytes.size()), MPI_BYTE, receiver, tag,
               communicator_, &message.request);
  }

  // A synchronous send completes only once it is received, so when every rank has seen its own complete
  // and entered the barrier, no message is left (Hoefler, Siebert and Lumsdaine, 2010).
  void drain() {
    const auto wait_until = [&](auto done) {
      for (poll(); !done(); poll()) std::this_thread::sleep_for(std::chrono::microseconds(100));
    };
    wait_until([&] { return outgoing_.empty(); });
    MPI_Request barrier = MPI_REQUEST_NULL;
    MPI_Ibarrier(communicator_, &barrier);
    wait_until([&] { return complete(barrier) && incoming_.empty(); });
  }

  MPI_Comm communicator_ = MPI_COMM_NULL;
  int rank_ = 0;
  int ranks_ = 1;
  std::list<Message> outgoing_;
  std::list<Message> incoming_;
  StopSource halt_;
  bool stop_sent_ = false;
};

}  // namespace meta::detail
