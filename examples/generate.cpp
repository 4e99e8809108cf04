// A move between two states, sampled for a controller, and a stop from half-way.
#include <cfs45/generate.hpp>
#include <iostream>

int main() {
  using Vector = cfs45::Vector<3>;
  const cfs45::Limits<3> limits{Vector::Constant(3.14), Vector::Constant(20), Vector::Constant(500)};
  const cfs45::State<3> start{Vector(0, 0, 0), Vector(1, -0.5, 0)};  // already moving
  const cfs45::State<3> target{Vector(2, 1, -1)};                    // at rest

  cfs45::Trajectory<3> trajectory;
  const cfs45::Status status = cfs45::generate(start, target, limits, trajectory);
  if (!status.ok()) std::cerr << status.message() << '\n';
  const cfs45::State<3> half_way = trajectory.at(trajectory.duration() / 2);
  std::cout << trajectory.duration() << " s, through " << half_way.position.transpose() << '\n';

  cfs45::Options options;
  options.profile = cfs45::Profile::fast;
  options.period = 0.004;
  cfs45::Trajectory<3> braking;
  if (!cfs45::stop(half_way, limits, braking, options).ok()) return 1;
  const cfs45::Extrema reach = braking.extrema(0);
  std::cout << "a stop from there takes " << braking.duration() << " s, and joint 0 gets to " << reach.max << '\n';

  const bool arrives = trajectory.at(trajectory.duration()).position == target.position;
  return status.ok() && arrives && braking.at(braking.duration()).velocity.isZero(0) ? 0 : 1;
}
