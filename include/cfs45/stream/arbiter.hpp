#pragma once

#include <atomic>
#include <cstdint>

#include "cfs45/core/numbers.hpp"

namespace cfs45::detail {

static_assert(std::atomic<double>::is_always_lock_free && std::atomic<std::uint64_t>::is_always_lock_free,
              "the hand-over needs lock-free 64-bit atomics");

/// Decides whether a plan came in time, so that the planner and the controller cannot disagree. Neither side loops.
///
/// The planner opens an offer, then reads the controller's time; the controller writes its time, then looks for an
/// offer. All accesses are sequentially consistent, so at least one sees the other. Where both do, the first
/// compare-and-swap on `word_` settles it: the planner's accepts, the controller's rejects.
///
/// `Atomic` is a parameter so that a test can run every interleaving.
template <template <class> class Atomic = std::atomic>
class Arbiter {
 public:
  static constexpr int most_slots = 1 << 16;

  /// Planner: makes `slot` the newest accepted one, unless the controller has gone past `start`.
  bool offer(int slot, double start) noexcept {
    ticket_ += ticket_unit;
    std::uint64_t open = ticket_ | open_bit | static_cast<std::uint64_t>(newest_);
    offered_start_.store(start);
    word_.store(open);
    // An offer given up here stays open, which the controller reads as "not accepted".
    if (time_.load() > start) return false;
    if (!word_.compare_exchange_strong(open, ticket_ | static_cast<std::uint64_t>(slot))) return false;
    newest_ = slot;
    return true;
  }

  /// Planner: the slot of the last offer that was accepted; 0 at first.
  int newest() const noexcept { return newest_; }

  /// Controller: returns the newest accepted slot. From here on no offer that starts before `time` is accepted.
  int advance(double time) noexcept {
    time_.store(time);
    std::uint64_t word = word_.load();
    if ((word & open_bit) != 0) {
      // The start may already be a later offer's. Then the ticket has changed too, and the swap fails.
      if (offered_start_.load() < time) word_.compare_exchange_strong(word, word & ~open_bit);
      word = word_.load();
    }
    return static_cast<int>(word & (open_bit - 1));
  }

  /// Either side: the last time given to `advance`; minus infinity at first.
  double time() const noexcept { return time_.load(); }

 private:
  static constexpr std::uint64_t open_bit = most_slots;
  static constexpr std::uint64_t ticket_unit = 2 * open_bit;

  Atomic<std::uint64_t> word_{0};  // From the top: the offer's ticket, whether it is open, the newest accepted slot.
  Atomic<double> offered_start_{0.0};
  Atomic<double> time_{-infinity};
  std::uint64_t ticket_ = 0;  // The planner's own, as is `newest_`.
  int newest_ = 0;
};

}  // namespace cfs45::detail
