#include <cfs45/cfs45.hpp>

int main() {
  const cfs45::Vector<2> ones(1, 1);
  cfs45::Trajectory<2> trajectory;
  const cfs45::Status status = cfs45::generate<2>({}, cfs45::State<2>(ones), {ones, ones, ones}, trajectory);
  return status.ok() && trajectory.at(trajectory.duration()).position == ones ? 0 : 1;
}
