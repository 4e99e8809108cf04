// The two things that a certificate does most: forward kinematics, and the distance from a capsule to an obstacle.
#include <benchmark/benchmark.h>

#include "cfs45/robot.hpp"
#include "cfs45/scene.hpp"
#include "support/geometry_cases.hpp"

namespace {

/// Too many for the branch predictor to learn.
constexpr int case_count = 16384;

void forward_kinematics(benchmark::State& state) {
  const cfs45::Robot robot = cfs45::Robot::xarm6();
  support::RandomShapes random(1);
  std::vector<cfs45::Vector<6>> positions(case_count);
  for (auto& position : positions) {
    for (double& angle : position) angle = random.number(-3.2, 3.2);
  }
  cfs45::detail::Posture posture(cfs45::detail::chain_of(robot));
  int index = 0;
  while (state.KeepRunning()) {
    posture.set(cfs45::detail::chain_of(robot), positions[index].data());
    benchmark::DoNotOptimize(posture);
    index = (index + 1) % case_count;
  }
}
BENCHMARK(forward_kinematics);

void separation(benchmark::State& state, support::Body::Kind kind) {
  constexpr int obstacles = 61;
  support::RandomShapes random(2);
  cfs45::Scene scene;
  while (scene.size() < obstacles) {
    support::Body body = random.body(kind);
    body.points.resize(32);
    for (support::Point3& point : body.points) point = 0.2 * random.point(1).normalized();
    if (!body.add_to(scene).ok()) return state.SkipWithError("an obstacle was refused");
  }
  std::vector<cfs45::Capsule> capsules(case_count);
  for (cfs45::Capsule& capsule : capsules) {
    const support::Rod rod = random.rod();
    capsule = {rod.a, rod.b, rod.radius};
  }
  int index = 0;
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(cfs45::separate(capsules[index], scene.obstacle(index % obstacles)));
    index = (index + 1) % case_count;
  }
}
BENCHMARK_CAPTURE(separation, box, support::Body::Kind::box);
BENCHMARK_CAPTURE(separation, sphere, support::Body::Kind::sphere);
BENCHMARK_CAPTURE(separation, capsule, support::Body::Kind::capsule);
BENCHMARK_CAPTURE(separation, cylinder, support::Body::Kind::cylinder);
BENCHMARK_CAPTURE(separation, hull_of_32, support::Body::Kind::hull);

}  // namespace

BENCHMARK_MAIN();
