#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstddef>
#include <vector>

#include "cfs45/core/check_pieces.hpp"
#include "cfs45/core/piece_table.hpp"
#include "cfs45/core/validate.hpp"
#include "cfs45/stream/arbiter.hpp"

namespace cfs45::detail {

/// A motion, and the time on the controller's clock at which it takes over.
struct TimedPlan {
  PieceTable table;
  double start = -infinity;

  Point at(int joint, double time) const noexcept { return table.at(joint, time - start); }
};

/// Whether `plan` takes over from `before` at `start` without a jump, and ends at rest.
inline Status check_take_over(const TimedPlan& before, const PieceTable& plan, double start) noexcept {
  const auto differ = [](double one, double other, double size) {
    return !(std::abs(one - other) <= continuity_tolerance * std::max(1.0, std::abs(size)));
  };
  for (int joint = 0; joint < plan.joints(); ++joint) {
    const Point from = before.at(joint, start);
    const Point first = plan.at(joint, 0);
    const Point& last = plan.last(joint);
    const Point size = term_sizes(plan.row(joint)[plan.count(joint) - 1]);
    const char* fault = nullptr;
    if (differ(first.p, from.p, from.p)) {
      fault = "the plan starts at another position than the running one has at that time";
    } else if (differ(first.v, from.v, from.v)) {
      fault = "the plan starts with another velocity than the running one has at that time";
    } else if (differ(first.a, from.a, from.a)) {
      fault = "the plan starts with another acceleration than the running one has at that time";
    } else if (differ(last.v, 0, size.v) || differ(last.a, 0, size.a)) {
      fault = "the plan does not end at rest";
    }
    if (fault != nullptr) return joint_status(Code::invalid_argument, fault, joint);
  }
  return {};
}

/// The running plan and the accepted ones after it, in order of arrival. At any time the newest that has started holds.
/// Both threads read the slots from the running one to the newest; the planner alone writes, and only outside those.
class PlanRing {
 public:
  /// Before the threads start: at rest at `position` since for ever.
  void reset(const double* position, int joints, int max_pending, int max_pieces) {
    slots_.resize(static_cast<std::size_t>(max_pending) + 1);
    for (TimedPlan& slot : slots_) slot.table.reset(joints, max_pieces);
    for (int joint = 0; joint < joints; ++joint) slots_[0].table.hold(joint, {position[joint], 0, 0});
  }

  /// Planner. Allocates only for a plan with more pieces than its slot has held.
  Status submit(const PieceTable& plan, double start) {
    const TimedPlan* before = planned(start);
    if (before == nullptr) return too_late;
    if (const Status status = check_take_over(*before, plan, start); !status.ok()) return status;
    const int slot = arbiter_.newest() + 1 < size() ? arbiter_.newest() + 1 : 0;
    if (slot == running_.load(std::memory_order_acquire)) {
      return {Code::capacity_exceeded, "max_pending plans are already waiting to take over"};
    }
    TimedPlan& copy = slots_[slot];
    copy.table = plan;
    copy.start = start;
    // A motion made elsewhere ends at rest only to within rounding.
    for (int joint = 0; joint < plan.joints(); ++joint) copy.table.set_last(joint, {plan.last(joint).p, 0, 0});
    return arbiter_.offer(slot, start) ? Status() : too_late;
  }

  /// Planner: the plan that holds at `time`, or null if the controller is past that time.
  const TimedPlan* planned(double time) const noexcept {
    // In this order: the slot then started before a time that is no later than the one read.
    const int running = running_.load(std::memory_order_acquire);
    return time < arbiter_.time() ? nullptr : &slots_[holding(time, running, arbiter_.newest())];
  }

  /// Controller: the plan that holds at `time`, which must not be before `time()`. Frees the older ones.
  const TimedPlan& advance(double time) noexcept {
    const int slot = holding(time, running_.load(std::memory_order_relaxed), arbiter_.advance(time));
    running_.store(slot, std::memory_order_release);
    return slots_[slot];
  }

  double time() const noexcept { return arbiter_.time(); }

 private:
  static constexpr Status too_late{Code::too_late, "the controller is already past the plan's start"};

  int size() const noexcept { return static_cast<int>(slots_.size()); }

  /// The newest slot that starts before `time`, or `oldest`. At its very start a plan does not hold yet, so a sample
  /// taken then is the same whether the plan has arrived or not.
  int holding(double time, int oldest, int newest) const noexcept {
    int slot = newest;
    while (slot != oldest && slots_[slot].start >= time) slot = (slot > 0 ? slot : size()) - 1;
    return slot;
  }

  std::vector<TimedPlan> slots_;
  Arbiter<> arbiter_;
  std::atomic<int> running_{0};
};

}  // namespace cfs45::detail
