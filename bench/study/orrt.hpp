#pragma once

#include <vector>

#include "study/aim.hpp"
#include "study/free_space.hpp"

namespace study {

/// Online RRT without a tree: each period, one short free step toward the goal or a random configuration.
template <int Joints>
class Orrt {
 public:
  using Vector = cfs45::Vector<Joints>;

  Orrt(FreeSpace<Joints>& space, const Vector& start, const Vector& goal, Ticks period)
      : space_(space), goal_(goal), period_(period), aims_{{start}} {}

  const std::vector<Aim<Joints>>& choose(const Vector& position) {
    constexpr double goal_bias = 0.9;
    space_.work().deadline = period_ / 2;
    space_.take_root(position);
    do {
      const Vector sample = space_.random().uniform() < goal_bias ? goal_ : space_.sample();
      const double length = space_.random().uniform() * period_reach(Joints, seconds(period_));
      const Spine<Joints> spine = space_.grow_measuring(pulled_in(position, sample, length));
      if (spine.trapped) continue;
      aims_[0] = {spine.tip, spine.tip != goal_};
      break;
    } while (space_.work().is_left());
    return aims_;
  }

  void settle(int /*aim taken*/, const cfs45::State<Joints>& /*at the period's end*/) {}

 private:
  FreeSpace<Joints>& space_;
  Vector goal_;
  Ticks period_;
  std::vector<Aim<Joints>> aims_;
};

}  // namespace study
