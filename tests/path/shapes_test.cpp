// Conversion without a robot: limits, deviation and speed on paths of every shape.
#include "helpers.hpp"

namespace path_test {

TEST(Convert, ReportedPathsGetWhatIsExpected) {
  const std::vector<PathCase> paths = reported_paths();
  ASSERT_EQ(paths.size(), 19U);
  for (const PathCase& path : paths) {
    if (path.group == "refuse") {
      EXPECT_EQ(converted(path).status.code, Code::unreachable) << path.name;
      continue;
    }
    for (const Profile profile : profiles) audited(path, profile);
  }
}

TEST(Convert, AwkwardPathsAtAnyScaleKeepLimitsAndDeviation) {
  for (int seed = 0; seed < 1200; ++seed) ASSERT_EQ(path_fault(awkward_path(seed)), "") << "seed " << seed;
}

// Exact right angles, reversals and mirror images, which drawn numbers only come near.
TEST(Convert, PathsOnALatticeKeepLimitsAndDeviation) {
  for (int seed = 0; seed < 1200; ++seed) ASSERT_EQ(path_fault(lattice_path(seed)), "") << "seed " << seed;
}

TEST(Convert, OnePointIsAMotionOfNoDuration) {
  for (const int repeats : {1, 3}) {
    EXPECT_EQ(duration_of(plain_path(Waypoints(repeats, Waypoint{{0.3, -2}})), Profile::smooth), 0);
  }
}

TEST(Convert, RoundingOnALockedJointIsNoMotion) {
  const double noisy = std::nextafter(1.0, 2.0);
  PathCase path = plain_path(in_plane({{0, 1}, {0.01, 1}, {0, noisy}}));
  path.limits.max_jerk[1] = 0;
  for (const Profile profile : profiles) EXPECT_GT(duration_of(path, profile), 0);
  path.waypoints = in_plane({{-1, 1}, {0, 1}, {2.52e-15, 1}, {1e-16, noisy}});
  for (const Profile profile : profiles) audited(path, profile);
}

TEST(Convert, AStraightLineIsTimeOptimalHoweverItIsDivided) {
  const double optimal = 2 / 3.14 + 3.14 / 19.98 + 19.98 / 499.98;
  for (const double step : {10.0, 0.3, 1e-3}) {
    for (const double deviation : {0.0, 0.1}) {
      const PathCase line = plain_path(divided(in_plane({{0.1, 0.2}, {2.1, 0.9}}), step), deviation);
      EXPECT_NEAR(duration_of(line, Profile::fast), optimal, 1e-9);
    }
  }
}

TEST(Convert, ZeroDeviationStopsOnEveryCorner) {
  for (const Profile profile : profiles) {
    const Converted result = audited(plain_path(in_plane({{0, 0}, {1, 0}, {2, 0}, {2, 1}, {1, 3}}), 0), profile);
    EXPECT_GT(speed_at(result, result.times[1]), 3);
    EXPECT_EQ(speed_at(result, result.times[2]), 0);
    EXPECT_EQ(speed_at(result, result.times[3]), 0);
  }
}

TEST(Convert, SpeedIsCarriedThroughCornersButNotThroughStops) {
  PathCase path = plain_path(in_plane({{0, 0}, {1, 0}, {1, 1}, {1, 1}, {2, 1}, {3, 1}, {4, 1}}));
  path.options.stops = {5, 3};
  for (const Profile profile : profiles) {
    const Converted result = audited(path, profile);
    EXPECT_GT(speed_at(result, result.times[1]), 1);
    EXPECT_EQ(result.times[2], result.times[3]);
    EXPECT_GT(speed_at(result, result.times[4]), 3);
    EXPECT_EQ(speed_at(result, result.times[5]), 0);
  }
}

TEST(Convert, AHardCornerSlowsOnlyItsNeighbourhood) {
  Waypoints points;
  for (int index = 0; index <= 400; ++index) {
    const double x = 0.05 * std::min(index, 400 - index);
    points.push_back(Waypoint{{x, 0.3 * std::sin(0.5 * x)}});
  }
  for (const Profile profile : profiles) {
    const Converted result = audited(plain_path(points, 0.01), profile);
    EXPECT_LT(speed_at(result, result.times[200]), 0.5);
    for (int index = 20; index <= 380; ++index) {
      if (std::abs(index - 200) >= 20) {
        EXPECT_GT(speed_at(result, result.times[index]), 3.1) << index;
      }
    }
  }
}

TEST(Convert, ADenseLoopIsFollowedAtSpeedEvenWithinAMilliradian) {
  const double at_top_speed = 4 * std::sqrt(2) / 3.14;
  EXPECT_LT(duration_of(plain_path(circle(1, 2000), 0.01), Profile::fast), 1.2 * at_top_speed);
  EXPECT_LT(duration_of(plain_path(circle(1, 2000), 0.001), Profile::fast), 1.55 * at_top_speed);
}

TEST(Convert, ReversalsAlongALineAreNotSimplifiedAway) {
  const PathCase path = plain_path(divided(in_plane({{0, 0}, {2, 2}, {1, 1}, {3, 3}}), 0.01));
  for (const Profile profile : profiles) EXPECT_GT(duration_of(path, profile), 4.5 / 3.14);
}

TEST(Convert, MaxSegmentKeepsCutsNearTheirCorner) {
  PathCase path = plain_path(in_plane({{0, 0}, {2, 0}, {2, 2}}), 0.5);
  const auto stray_early = [&] {
    const Converted result = audited(path, Profile::smooth);
    double most = 0;
    each_sample(result.trajectory, 8, 0.002, [&](double time) {
      const Waypoint position = sample_pieces(result.trajectory, time);
      if (position[0] < 1.6) most = std::max(most, position[1]);
    });
    return most;
  };
  EXPECT_GT(stray_early(), 0.01);
  path.options.max_segment = 0.25;
  EXPECT_EQ(stray_early(), 0);
}

TEST(Convert, TheDurationDoesNotDependOnTheUnit) {
  const PathCase path = plain_path(planned_paths()[0].waypoints);
  for (const double unit : {0x1p-20, 0x1p20}) {
    PathCase scaled = path;
    for (Waypoint& point : scaled.waypoints) point *= unit;
    scaled.limits = {unit * path.limits.max_velocity, unit * path.limits.max_acceleration, unit * path.limits.max_jerk};
    scaled.options.max_deviation *= unit;
    for (const Profile profile : profiles) EXPECT_NEAR(duration_of(scaled, profile), duration_of(path, profile), 1e-6);
  }
}

TEST(Convert, LimitsAndLengthsAtTheEndsOfTheirRangeGiveAValidMotion) {
  constexpr double sizes[] = {1e-30, 1e-9, 1, 1e30};
  for (int code = 0; code < 256; ++code) {
    const double length = sizes[code % 4] / 4;
    PathCase path =
        plain_path(in_plane({{0, 0}, {length, 0}, {length, length}, {2 * length, 1.1 * length}}), 0.1 * length);
    path.limits.max_velocity.fill(sizes[code / 4 % 4]);
    path.limits.max_acceleration.fill(sizes[code / 16 % 4]);
    path.limits.max_jerk.fill(sizes[code / 64]);
    path.name = std::to_string(code);
    for (const Profile profile : profiles) audited(path, profile);
  }
}

TEST(Convert, PiecesGrowLinearlyWithALongZigzag) {
  const auto pieces = [](int count) {
    Waypoints points;
    for (int index = 0; index < count; ++index) points.push_back(Waypoint{{0.5 * index, 0.5 * (index % 2)}});
    return static_cast<double>(audited(plain_path(points), Profile::fast).trajectory.pieces(0).size());
  };
  EXPECT_LT(pieces(10'000), 10.5 * pieces(1000));
}

TEST(Convert, AHundredThousandPointsOnACurveNeedFewPieces) {
  EXPECT_LT(audited(plain_path(circle(1, 100'000), 0.01), Profile::fast).trajectory.pieces(0).size(), 500U);
}

TEST(Convert, AFixedJointCountGivesTheSameAndLeavesRoomForAMove) {
  const PathCase path = plain_path(in_plane({{0, 0}, {1, 0}, {1, 1}}));
  const std::vector<cfs45::Vector<2>> waypoints(path.waypoints.begin(), path.waypoints.end());
  const cfs45::Limits<2> limits{path.limits.max_velocity, path.limits.max_acceleration, path.limits.max_jerk};
  cfs45::Trajectory<2> trajectory;
  ASSERT_TRUE(cfs45::convert(waypoints, limits, trajectory).ok());
  EXPECT_EQ(trajectory.duration(), duration_of(path, Profile::smooth));
  ASSERT_TRUE(cfs45::convert({waypoints[0]}, limits, trajectory).ok());
  const cfs45::State<2> from(waypoints[0]), to(waypoints[2]);
  for (int call = 0; call < 2; ++call) {
    ASSERT_TRUE(cfs45::generate(from, to, limits, trajectory).ok());
    EXPECT_GE(cfs45::detail::Access::draft(trajectory).capacity(), cfs45::detail::pieces_per_move);
  }
}

TEST(PathOracle, FindsAMotionThatStraysOrMissesAWaypoint) {
  PathCase path = plain_path(in_plane({{0, 0}, {1, 0}, {1, 1}}));
  const Converted result = audited(path, Profile::fast);
  path.options.max_deviation = 0.05;
  EXPECT_EQ(path_fault(path, result), "misses waypoint 1");
  Converted shortened = result;
  shortened.times.erase(shortened.times.begin() + 1);
  path.waypoints.erase(path.waypoints.begin() + 1);
  EXPECT_NE(path_fault(path, shortened).find("strays"), std::string::npos);
}

}  // namespace path_test
