#include "study/measures.hpp"

#include <gtest/gtest.h>

#include "study/random.hpp"
#include "study/simulate.hpp"
#include "study/timed_generator.hpp"

namespace study {
namespace {

using Corners = std::array<Eigen::Vector2d, 5>;

/// The textbook recurrence, on both curves cut finely.
double discrete_frechet(const Corners& corners) {
  constexpr int cuts = 100;
  constexpr int count = 4 * cuts;
  std::vector<double> row(count + 1, 1e9);
  for (int i = 0; i <= count; ++i) {
    const int edge = std::min(i / cuts, 3);
    const Eigen::Vector2d point = corners[edge] + (corners[edge + 1] - corners[edge]) * (i - edge * cuts) / cuts;
    double diagonal = i == 0 ? 0 : 1e9;
    for (int j = 0; j <= count; ++j) {
      const double before = std::min({diagonal, row[j], j > 0 ? row[j - 1] : 1e9});
      diagonal = row[j];
      row[j] = std::max(before, (corners[0] + (corners[4] - corners[0]) * j / count - point).norm());
    }
  }
  return row.back();
}

cfs45::State<2> draw_state(Random& random) {
  const auto draw = [&](double size) { return random.between<cfs45::Vector<2>>({-size, -size}, {size, size}); };
  return {draw(2), draw(3), draw(4)};
}

TEST(StudyMeasures, FrechetDistanceMatchesTheRecurrence) {
  EXPECT_DOUBLE_EQ(frechet_to_chord(Corners{{{0, 0}, {3, 0}, {1, 0}, {2, 0}, {4, 0}}}), 1);
  Random random(2, 0);
  for (int curve = 0; curve < 12; ++curve) {
    Corners corners;
    for (auto& corner : corners) corner = random.between<Eigen::Vector2d>({0, 0}, {1, 0.3});
    if (curve % 2 == 0) corners.front().x() = 0, corners.back().x() = 1;
    EXPECT_NEAR(frechet_to_chord(corners), discrete_frechet(corners), 0.006);
  }
}

TEST(StudyMeasures, EveryGeneratorJoinsTheStatesAndItsJerkNormMatchesASum) {
  for (const Generator kind : {Generator::smooth, Generator::fast, Generator::ruckig}) {
    if (!is_installed(kind)) continue;
    TimedGenerator<2> generator(kind);
    Random random(3, 0);
    cfs45::Trajectory<2> trajectory;
    for (int move = 0; move < 20; ++move) {
      cfs45::State<2> start = draw_state(random);
      if (move % 4 == 0) start.velocity[0] = 4;  // beyond the limit, so that braking segments come first
      const cfs45::State<2> target = draw_state(random);
      ASSERT_TRUE(generator.generate(start, target, trajectory).ok) << word(kind);
      const double duration = trajectory.duration();
      EXPECT_LT((trajectory.at(0).velocity - start.velocity).norm(), 1e-7);
      EXPECT_LT((trajectory.at(duration).position - target.position).norm(), 1e-7);

      constexpr int steps = 4000;
      double sum = 0;
      for (int i = steps / 10; i < steps; ++i) {
        const cfs45::Vector<2> before = trajectory.at(duration * i / steps).acceleration;
        sum += (trajectory.at(duration * (i + 1) / steps).acceleration - before).cwiseAbs().sum();
      }
      EXPECT_NEAR(jerk_l1(trajectory, duration / 10, duration), sum, 0.02 * sum) << word(kind);
    }
  }
}

}  // namespace
}  // namespace study
