// A planner thread hands certified plans to a control thread.
#include <atomic>
#include <cfs45/safe.hpp>
#include <cfs45/stream.hpp>
#include <chrono>
#include <thread>

int main() {
  const cfs45::Robot robot = cfs45::Robot::xarm6();
  const cfs45::Vector<6> start{0, -0.3, -1.2, 0, 0.6, 0};
  const cfs45::State<6> target(cfs45::Vector<6>{1, 0, -1.5, 0, 0.6, 0});
  cfs45::Scene scene;
  if (!scene.add_sphere({1.5, 0, 0.5}, 0.1, 0.5).ok()) return 1;

  constexpr double control_period = 0.004;
  constexpr double planner_period = 0.01;
  constexpr double lead = 0.012;
  cfs45::SafeOptions options;
  options.period = planner_period;
  cfs45::SafeGenerator<6> safe(robot, robot.limits<6>(), start, options);
  cfs45::Stream<6> stream(start);
  cfs45::State<6> command;
  if (!stream.sample(0, command).ok()) return 1;
  std::atomic<bool> running{true};

  std::thread planner([&] {
    while (running) {
      const double seen = stream.time();
      const cfs45::SafeStep step = safe.update(seen + lead, target, scene, seen);
      if (step.replanned && !stream.submit(safe.plan(), safe.plan_start()).ok()) safe.take_back();
      std::this_thread::sleep_for(std::chrono::duration<double>(planner_period));
    }
  });

  const auto origin = std::chrono::steady_clock::now();
  for (int tick = 1; tick < 10000 && command.position != target.position; ++tick) {
    std::this_thread::sleep_until(origin + std::chrono::duration<double>(tick * control_period));
    if (!stream.sample(tick * control_period, command).ok()) break;
    // Send command.position to the arm here.
  }

  running = false;
  planner.join();
  return command.position == target.position ? 0 : 1;
}
