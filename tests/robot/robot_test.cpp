#include <gtest/gtest.h>

#include "cfs45/robot.hpp"
#include "support/allocations.hpp"
#include "support/geometry_cases.hpp"

namespace {

using cfs45::Code;
using cfs45::Robot;
using Eigen::Isometry3d;
using Eigen::Vector3d;

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

TEST(Robot, AnyChainMatchesTheProductOfItsTransforms) {
  support::RandomShapes random(2);
  for (int run = 0; run < 100; ++run) {
    const int joints = run == 0 ? cfs45::max_joints : 1 + run % 9;
    Robot robot;
    Eigen::VectorXd q(joints);
    std::vector<Isometry3d> expected{Isometry3d::Identity()};
    for (int j = 0; j < joints; ++j) {
      cfs45::Joint joint;
      const Isometry3d origin = random.pose(0.3);
      joint.origin = origin;
      joint.axis = run % 2 == 0 ? random.point(2) : Vector3d(Vector3d::Unit(j % 3) * random.number(-1, 1));
      const bool slides = random.number(0, 1) < 0.3;
      joint.type = slides ? cfs45::JointType::prismatic : cfs45::JointType::revolute;
      q[j] = random.number(-3, 3);
      ASSERT_EQ(robot.add_joint(joint).link, j + 1);
      const Vector3d axis = joint.axis.normalized();
      expected.push_back(
          expected.back() * origin *
          (slides ? Isometry3d(Eigen::Translation3d(q[j] * axis)) : Isometry3d(Eigen::AngleAxisd(q[j], axis))));
    }
    const Isometry3d mount = random.pose(0.2);
    const cfs45::Capsule tool{random.point(0.2), random.point(0.2), 0.01};
    const int parent = joints - run % 2, attached = robot.attach("tool", parent, {tool}, mount).link;
    ASSERT_EQ(attached, joints + 1);
    ASSERT_TRUE(robot.set_tool_point(attached, tool.b).ok());
    expected.push_back(expected[parent] * mount);

    cfs45::detail::Posture posture(cfs45::detail::chain_of(robot));
    posture.set(cfs45::detail::chain_of(robot), q.data());
    for (int link = 0; link < robot.links(); ++link) {
      Isometry3d pose = Isometry3d::Identity();
      ASSERT_TRUE(robot.link_pose(q, link, pose).ok());
      EXPECT_LT((pose.matrix() - expected[link].matrix()).norm(), 1e-12);
    }
    for (int j = 0; j < joints; ++j) {
      EXPECT_LT((posture.joint_axis(j) - expected[j + 1].linear() * robot.joint(j).axis).norm(), 1e-12);
      EXPECT_LT((posture.joint_origin(j) - expected[j + 1].translation()).norm(), 1e-12);
    }
    EXPECT_LT((posture.capsule(0).a - expected.back() * tool.a).norm(), 1e-12);
    Vector3d tool_point = Vector3d::Zero();
    ASSERT_TRUE(robot.tool_point(q, tool_point).ok());
    EXPECT_LT((tool_point - expected.back() * tool.b).norm(), 1e-12);
  }
}

TEST(Robot, SineAndCosineMatchTheStandardLibrary) {
  support::RandomShapes random(25);
  for (int run = 0; run < 200000; ++run) {
    const double size = std::pow(10.0, run % 12 - 3);
    const double angle = run % 5 == 0 ? std::round(random.number(-size, size)) * M_PI / 2 : random.number(-size, size);
    const auto [sine, cosine] = cfs45::detail::sine_cosine(angle);
    ASSERT_NEAR(sine, std::sin(angle), 2e-15) << angle;
    ASSERT_NEAR(cosine, std::cos(angle), 2e-15) << angle;
  }
  EXPECT_EQ(cfs45::detail::sine_cosine(0).cosine, 1);
  EXPECT_TRUE(std::isnan(cfs45::detail::sine_cosine(not_a_number).sine));
}

TEST(Robot, ForwardKinematicsDoesNotAllocate) {
  const Robot robot = Robot::xarm6();
  const cfs45::Vector<6> fixed = cfs45::Vector<6>::Constant(0.3);
  const cfs45::Vector<> dynamic = fixed;
  cfs45::detail::Posture posture(cfs45::detail::chain_of(robot));
  std::vector<cfs45::Capsule> placed(13);
  Isometry3d pose = Isometry3d::Identity();
  Vector3d point(0, 0, 0);
  const auto work = [&] {
    posture.set(cfs45::detail::chain_of(robot), fixed.data());
    EXPECT_TRUE(robot.link_pose(fixed, 3, pose).ok() && robot.tool_point(dynamic, point).ok());
    EXPECT_TRUE(robot.place_capsules(dynamic, placed).ok());
  };
  EXPECT_EQ(support::allocations_in(work), 0);
}

TEST(Robot, AToolIsCheckedAgainstAllThatItCanHit) {
  Robot robot = Robot::xarm6();
  const int gripper = robot.attach("gripper", 6, {{{0, 0, 0.02}, {0, 0, 0.12}, 0.04}}).link;
  ASSERT_EQ(gripper, 7);
  for (int link = 0; link <= 4; ++link) EXPECT_TRUE(robot.checks_self_contact(gripper, link));
  EXPECT_FALSE(robot.checks_self_contact(gripper, 5)) << "it sits against the wrist";
  EXPECT_FALSE(robot.checks_self_contact(gripper, 6));

  const std::size_t pairs = cfs45::detail::chain_of(robot).pairs.size();
  const cfs45::Capsule bar{{-0.3, 0, 0.17}, {0.3, 0, 0.17}, 0.01};
  const int held = robot.attach("bar", gripper, {bar}).link;
  EXPECT_TRUE(robot.checks_self_contact(held, 5));
  EXPECT_FALSE(robot.checks_self_contact(held, gripper));
  EXPECT_EQ(cfs45::detail::chain_of(robot).pairs.size(), pairs + 12);
  EXPECT_EQ(robot.attach("bar", gripper, {bar}).code, Code::invalid_argument);

  ASSERT_TRUE(robot.detach(held).ok());
  EXPECT_EQ(cfs45::detail::chain_of(robot).pairs.size(), pairs);
  EXPECT_EQ(robot.attach("bar", 0, {bar}).link, held);
  for (const auto& [first, second] : cfs45::detail::chain_of(robot).pairs) {
    EXPECT_LT(cfs45::detail::chain_of(robot).capsules[first].frame,
              cfs45::detail::chain_of(robot).capsules[second].frame);
  }
}

TEST(Robot, SelfContactCanBeAllowedAndCheckedAgain) {
  Robot robot = Robot::xarm6();
  ASSERT_TRUE(robot.allow_self_contact(4, 2).ok());
  EXPECT_EQ(cfs45::detail::chain_of(robot).pairs.size(), 30U);
  ASSERT_TRUE(robot.allow_self_contact(2, 4, false).ok());
  EXPECT_EQ(cfs45::detail::chain_of(robot).pairs.size(), 34U);
}

TEST(Robot, RefusesBadJointsAndStaysAsItWas) {
  Robot robot = Robot::planar();
  std::vector<cfs45::Joint> bad(10);
  bad[0].axis.setZero();
  bad[1].axis[1] = not_a_number;
  bad[2].origin.linear() *= 2;
  bad[3].origin.linear().col(2) *= -1;
  bad[4].origin.translation()[2] = cfs45::detail::infinity;
  bad[5].origin.linear()(2, 2) = not_a_number;
  bad[6].min_position = not_a_number;
  bad[7].max_velocity = -1;
  bad[8].name = "joint1";
  bad[9].link = "base";
  for (const cfs45::Joint& joint : bad) {
    const cfs45::Status status = robot.add_joint(joint);
    EXPECT_EQ(status.code, Code::invalid_argument);
    EXPECT_EQ(status.joint, 2);
  }
  EXPECT_EQ(robot.joints(), 2);
  while (robot.joints() < cfs45::max_joints) ASSERT_TRUE(robot.add_joint({}).ok());
  EXPECT_EQ(robot.add_joint({}).code, Code::capacity_exceeded);
}

TEST(Robot, RefusesOtherBadInput) {
  Robot robot = Robot::planar();
  Isometry3d pose = Isometry3d::Identity();
  Vector3d point(0, 0, 0);
  for (const cfs45::Status& status :
       {robot.add_capsule(3, {}), robot.add_capsule(1, {{0, 0, 0}, {0, not_a_number, 0}, 1}),
        robot.add_capsule(1, {{0, 0, 0}, {0, 0, 0}, -1}), robot.attach("", 1, {}), robot.attach("link1", 1, {}),
        robot.attach("tool", -1, {}), robot.detach(2), robot.allow_self_contact(0, 9),
        robot.set_tool_point(1, {not_a_number, 0, 0}), robot.link_pose(Eigen::Vector2d(0, 0), 3, pose),
        robot.tool_point(Eigen::Vector2d(0, not_a_number), point)}) {
    EXPECT_EQ(status.code, Code::invalid_argument) << status.message();
  }
  EXPECT_EQ(robot.tool_point(Vector3d(0, 0, 0), point).code, Code::size_mismatch);
  EXPECT_EQ(robot.attach("cloud", 1, std::vector<cfs45::Capsule>(1023)).code, Code::capacity_exceeded);
  EXPECT_TRUE(std::isnan(robot.limits<6>().max_velocity[0]));
  EXPECT_EQ(robot.links(), 3);
  while (robot.links() < Robot::max_links) ASSERT_TRUE(robot.attach(std::to_string(robot.links()), 2, {}).ok());
  EXPECT_EQ(robot.attach("one more", 2, {}).code, Code::capacity_exceeded);
  EXPECT_EQ(robot.add_joint({}).code, Code::invalid_argument);
}

}  // namespace
