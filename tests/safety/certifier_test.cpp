#include "safety/arms.hpp"
#include "support/allocations.hpp"
#include "support/geometry_cases.hpp"

namespace {

using namespace cfs45;
using namespace support;

Trajectory<6> any_xarm6_move(Draws& draws, bool is_upright) {
  const Angles from = upright_pose(draws), to = is_upright ? upright_pose(draws) : any_pose(draws);
  const Angles velocity{draws.within(2), draws.within(0.5), draws.within(0.5),
                        draws.within(2), draws.within(1),   draws.within(2)};
  return xarm6_move(from, to, draws.chance(0.5) ? Profile::smooth : Profile::fast, velocity);
}

TEST(Certifier, AgreesWithDenseSamplingOnRandomSplines) {
  Draws draws(5);
  RandomShapes shapes(5);
  Certifier certifier(xarm6());
  int free = 0, by_obstacle = 0, by_self = 0;
  for (int round = 0; round < 2000; ++round) {
    const Trajectory<6> move = any_xarm6_move(draws, false);
    std::vector<Body> bodies{Body::box(any_point(draws, 0.8), {0.4, 0.001, 0.4}), shapes.body(body_kinds[round % 5])};
    bodies[0].rotation = shapes.rotation();
    bodies[1].center = 0.8 * any_direction(draws);
    if (bodies[1].points.size() > 4) bodies[1].points.resize(4);
    const CertifyOptions options{draws.chance(0.5) ? 0 : draws.uniform(0, 0.02)};
    Certificate certificate;
    ASSERT_TRUE(certifier.certify(move, scene_of(bodies), certificate, options).ok());
    ASSERT_NE(certificate.verdict, Verdict::unknown) << "round " << round;
    for (double time = certificate.free_until; time > 0; time -= 0.005) {
      ASSERT_GT(xarm6_clearance(move.at(time).position, bodies, options.margin + 1e-3), options.margin)
          << "round " << round;
    }
    if (certificate.free()) {
      ASSERT_EQ(certificate.free_until, move.duration());
      ++free;
      continue;
    }
    // The pair that it names is at the margin.
    const auto rods = xarm6_rods(move.at(certificate.free_until).position);
    double gap = 1;
    for (const Rod& rod : rods) {
      if (rod.link != certificate.link) continue;
      if (certificate.obstacle >= 0) gap = std::min(gap, distance(rod, bodies[certificate.obstacle]));
      for (const Rod& other : rods)
        gap = other.link == certificate.other_link ? std::min(gap, distance(rod, other)) : gap;
    }
    ASSERT_LT(gap, options.margin + 1e-4) << "round " << round;
    ++(certificate.obstacle >= 0 ? by_obstacle : by_self);
  }
  EXPECT_GT(std::min({free, by_obstacle, by_self}), 100);
}

// A speck 10 micrometres inside the swept volume, on the outside of a bend, is touched for about a millisecond.
TEST(Certifier, NeverMissesAGrazingPass) {
  Draws draws(6);
  for (int round = 0; round < 3000; ++round) {
    const RandomArm arm(draws);
    const Trajectory<> move = arm.move(draws);
    const double time = draws.uniform(0.02, 0.98) * move.duration();
    const int index = draws.below(arm.robot.joints());
    const auto tip = [&](double later) { return arm.rods(move.at(time + later).position)[index].b; };
    const Point3 along = (tip(1e-3) - tip(-1e-3)).normalized();
    Point3 outward = 2 * tip(0) - tip(1e-3) - tip(-1e-3) + 1e-12 * any_direction(draws);
    outward = (outward - outward.dot(along) * along).normalized();
    const double speed = draws.chance(0.5) ? 0 : draws.uniform(0, 0.3);
    const CertifyOptions options{draws.uniform(0, 0.01), draws.uniform(0, 0.1)};
    const double reach = arm.shapes[index].radius + options.margin + speed * (options.age + time) - 1e-5;
    const Certificate certificate =
        certified(arm.robot, move, scene_of({Body::sphere(tip(0) + reach * outward, 0)}, speed), options);
    ASSERT_EQ(certificate.verdict, Verdict::blocked) << "round " << round;
    ASSERT_LT(certificate.free_until, time) << "round " << round;
  }
}

TEST(Certifier, StopsAtTheFirstSelfContactOfAnyArm) {
  Draws draws(7);
  int blocked = 0;
  for (int round = 0; round < 600; ++round) {
    const RandomArm arm(draws, true);
    const Trajectory<> move = arm.move(draws);
    // With the margin a hair above the nearest pass, that pass is a graze.
    double least = 1e9, least_at = 0;
    for (int sample = 0; sample <= 40; ++sample) {
      const std::vector<Rod> rods = arm.rods(move.at(move.duration() * sample / 40).position);
      for (const Rod& rod : rods) {
        for (int inner = 0; inner + 2 < rod.link; ++inner) {
          const double gap = distance(rod, rods[inner], least);
          if (gap < least) least_at = move.duration() * sample / 40;
          least = std::min(least, gap);
        }
      }
    }
    if (least == 1e9) continue;
    const Certificate certificate = certified(arm.robot, move, {}, {std::max(least + 1e-6, 0.0)});
    ASSERT_EQ(certificate.verdict, Verdict::blocked) << "round " << round;
    ASSERT_LE(certificate.free_until, least_at) << "round " << round;
    blocked += certificate.free_until > 0 ? 1 : 0;
  }
  EXPECT_GT(blocked, 200);
}

TEST(Certifier, SeesAThinPlateAtAnySpeed) {
  for (const double duration : {10.0, 1.0, 1e-3, 1e-6}) {
    std::vector<std::vector<Piece>> rows(6);
    for (int joint = 0; joint < 6; ++joint) {
      rows[joint] = {{0, duration, {swing_start[joint], (swing_end[joint] - swing_start[joint]) / duration}}};
    }
    Trajectory<6> swing;
    ASSERT_TRUE(swing.assign(rows).ok());
    const Certificate certificate = certified(xarm6(), swing, scene_of({table(), plate()}));
    EXPECT_EQ(certificate.verdict, Verdict::blocked);
    EXPECT_EQ(certificate.obstacle, 1);
    EXPECT_NEAR(xarm6_clearance(swing.at(certificate.free_until).position, {plate()}), 5e-5, 5e-5);
  }
}

TEST(Certifier, CertifiesWhatKeepsTwoMillimetresClear) {
  Draws draws(8);
  RandomShapes shapes(8);
  int tried = 0;
  for (int round = 0; round < 150; ++round) {
    const Trajectory<6> move = any_xarm6_move(draws, true);
    Body body = shapes.body(body_kinds[round % 5]);
    body.center = Point3(0, 0, 0.3) + 0.85 * any_direction(draws);
    if (body.points.size() > 4) body.points.resize(4);
    double least = 1, self = 1;
    for (double time = 0; time < move.duration() + 0.004; time += 0.004) {
      const auto rods = xarm6_rods(move.at(time).position);
      least = clearance(rods, {body}, least);
      self = xarm6_self_clearance(rods, std::min(self, least + 1e-3));
    }
    least = std::min(least, self);
    if (least < 0.002) continue;
    ++tried;
    EXPECT_TRUE(certified(xarm6(), move, scene_of({body}), {least - 0.002, 0, 2000}).free()) << "round " << round;
  }
  EXPECT_GT(tried, 75);
}

TEST(Certifier, SlidesTwoMillimetresOverATableWithLittleWork) {
  const Angles from(-3, 0.9, -1.2, 0, 0.3, 0), to(3, 0.9, -1.2, 0, 0.3, 6);
  Body floor = Body::box({0, 0, -1}, {3, 3, 0.1});
  floor.center.z() += clearance(xarm6_rods(from), {floor}) - 0.002;
  EXPECT_TRUE(certified(xarm6(), xarm6_move(from, to), scene_of({floor}), {0, 0, 2000}).free());
}

TEST(Certifier, GrowsObstaclesFromTheSighting) {
  Trajectory<2> rest;
  ASSERT_TRUE(rest.assign({{{0, 10, {0}}}, {{0, 10, {0}}}}).ok());
  const Scene scene = scene_of({Body::sphere({0, 30, 0}, 0.975)}, 4);
  const Certificate certificate = certified(Robot::planar(), rest, scene, {1, 2});
  EXPECT_EQ(certificate.verdict, Verdict::blocked);
  EXPECT_NEAR(certificate.free_until, (29 - 1) / 4.0 - 2 - 1e-5, 1e-5);
  EXPECT_EQ(certificate.link, 1);
}

TEST(Certifier, NoticesAFarObstacleLateInALongMotion) {
  Trajectory<2> spin;
  ASSERT_TRUE(spin.assign({{{0, 10, {0}}}, {{0, 10, {0, 30}}}}).ok());
  const Certificate certificate = certified(Robot::planar(), spin, scene_of({Body::sphere({0, 0, 30}, 1.975)}, 4));
  EXPECT_EQ(certificate.verdict, Verdict::blocked);
  EXPECT_NEAR(certificate.free_until, 7, 1e-4);
}

TEST(Certifier, NeverTakesOnePairsPlaneForAnothers) {
  detail::PlaneCache planes;
  for (int id = 0; id < 5000; ++id) {
    double& offset = planes[{id % 7, id / 7, -1}].offset;
    ASSERT_EQ(offset, INFINITY);
    offset = id;
  }
}

TEST(Certifier, FindsTheOneObstacleInTheWayAmongThousands) {
  Draws draws(9);
  Scene scene;
  for (int index = 0; index < 3000; ++index)
    ASSERT_TRUE(scene.add_sphere(Point3(0, 0, -0.05) + any_point(draws, 0.05), 0.001).ok());
  const Trajectory<6> swing = xarm6_move(swing_start, swing_end);
  EXPECT_TRUE(certified(xarm6(), swing, scene).free());
  const int id = plate().add_to(scene).obstacle;
  Certifier certifier(xarm6());
  Certificate certificate;
  EXPECT_EQ(allocations_in([&] { EXPECT_TRUE(certifier.certify(swing, scene, certificate).ok()); }), 0);
  EXPECT_EQ(certificate.obstacle, id);
}

TEST(Certifier, FollowsARailFarFromWhereItStarted) {
  Robot rail;
  Joint slide;
  slide.type = JointType::prismatic;
  slide.axis = Point3::UnitX();
  ASSERT_TRUE(rail.add_joint(slide).ok() && rail.add_capsule(1, {{0, 0, 0}, {0, 0, 0.5}, 0.1}).ok());
  Trajectory<1> ride;
  ASSERT_TRUE(ride.assign({{{0, 1, {0, 0, 0, 0, 0, 100}}}}).ok());
  const Certificate certificate = certified(rail, ride, scene_of({Body::sphere({90.2, 0, 0.2}, 0.1)}));
  EXPECT_NEAR(ride.at(certificate.free_until).position[0], 90 - 5e-5, 5e-5);
}

TEST(Certifier, ForgetsTheLastScene) {
  const Trajectory<6> swing = xarm6_move(swing_start, swing_end);
  Body speck = Body::sphere(xarm6_rods(swing.at(0.9).position).back().a + Point3(0, 0, -0.045), 0);
  Scene scene = scene_of({speck});
  Certifier certifier(xarm6());
  Certificate certificate;
  ASSERT_TRUE(certifier.certify(swing, scene, certificate).ok() && certificate.free());
  ASSERT_TRUE(scene.move(0, speck.center + Point3(0, 0, 0.02)).ok());
  ASSERT_TRUE(certifier.certify(swing, scene, certificate).ok());
  EXPECT_EQ(certificate.verdict, Verdict::blocked);
}

TEST(Certifier, SkipsOnlyTheContactsThatAreAllowed) {
  const Trajectory<6> swing = xarm6_move(swing_start, swing_end);
  Scene scene = scene_of({plate()});
  for (int round = 0; round < 6; ++round) {
    const Certificate certificate = certified(xarm6(), swing, scene);
    if (certificate.free()) break;
    ASSERT_FALSE(scene.obstacle(0).may_touch(certificate.link));
    ASSERT_TRUE(scene.allow_contact(certificate.link, 0).ok());
  }
  EXPECT_TRUE(certified(xarm6(), swing, scene).free());
  EXPECT_GT(cfs45::detail::solid_of(scene.obstacle(0)).allowed_links.count(), 1U);
  EXPECT_FALSE(scene.obstacle(0).may_touch(-1) || scene.obstacle(0).may_touch(256));
}

TEST(Certifier, AnswersUnknownWhenTheWorkRunsOut) {
  const Trajectory<6> swing = xarm6_move(swing_start, swing_end);
  const Scene scene = scene_of({plate()});
  const double contact = certified(xarm6(), swing, scene).free_until;
  EXPECT_EQ(certified(xarm6(), swing, scene, {0, 0, 1}).verdict, Verdict::unknown);
  for (int work = 1; work < 200; ++work) {
    const Certificate certificate = certified(xarm6(), swing, scene, {0, 0, work});
    EXPECT_FALSE(certificate.free());
    EXPECT_LE(certificate.free_until, contact + 1e-4);
  }
  Trajectory<6> wild;
  ASSERT_TRUE(wild.assign(std::vector<std::vector<Piece>>(6, {{0, 1, {0, 1e29}}})).ok());
  EXPECT_FALSE(certified(xarm6(), wild, {}, {0, 0, 10'000}).free());
  EXPECT_FALSE(Certificate().free());
}

TEST(Certifier, ChecksAMotionOfNoDuration) {
  const Angles middle = (swing_start + swing_end) / 2;
  EXPECT_TRUE(certified(xarm6(), xarm6_move(swing_start, swing_start), scene_of({plate()})).free());
  EXPECT_EQ(certified(xarm6(), xarm6_move(middle, middle), scene_of({plate()})).verdict, Verdict::blocked);
}

TEST(Certifier, RefusesBadInputAndLeavesNoCertificate) {
  Certifier certifier(xarm6());
  const Trajectory<6> swing = xarm6_move(swing_start, swing_end);
  const CertifyOptions wrong[] = {{-1}, {NAN}, {INFINITY}, {0, -1}, {0, NAN}, {0, INFINITY}, {0, 0, 0}};
  for (const CertifyOptions& options : wrong) {
    Certificate certificate{Verdict::free};
    EXPECT_EQ(certifier.certify(swing, {}, certificate, options).code, Code::invalid_argument);
    EXPECT_FALSE(certificate.free());
  }
  Certificate certificate;
  Clearance least;
  double peak = 0;
  EXPECT_EQ(certifier.certify(Trajectory<>(), {}, certificate).code, Code::size_mismatch);
  EXPECT_EQ(certifier.tool_speed(Trajectory<2>(), peak).code, Code::size_mismatch);
  EXPECT_EQ(certifier.clearance(Angles::Constant(NAN), {}, least).code, Code::invalid_argument);
  EXPECT_EQ(Certifier(Robot()).certify(Trajectory<>(), {}, certificate).code, Code::invalid_argument);
}

}  // namespace
