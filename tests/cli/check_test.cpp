#include <cmath>
#include <cstdio>

#include "command.hpp"

namespace {

class Check : public Command {
 protected:
  /// The planar arm's first joint follows sin(2t) / 2, whose velocity, acceleration and jerk peak at 1, 2 and 4.
  void write_wave(const char* format, double rate) const {
    std::string text = "time,q1,q2\n";
    for (int row = 0; row < 3 * rate; ++row) {
      char line[128];
      std::snprintf(line, sizeof line, format, row / rate, std::sin(2 * row / rate) / 2);
      text.append(line).append(",0\n");
    }
    scratch.write("in.csv", text);
  }
};

TEST_F(Check, FindsEachBrokenLimitButNeverBlamesRounding) {
  for (const char* const format : {"%.17g,%.17g", "%.6f,%.6f", "%g,%g", "%.4f,%.4f"}) {
    for (const double rate : {300, 1000}) {
      SCOPED_TRACE(format + (" at " + std::to_string(rate)));
      write_wave(format, rate);
      EXPECT_EQ(
          run("check in.csv --robot planar --max-velocity 1 --max-acceleration 2 --max-jerk 4 --max-tool-speed 2"), 0)
          << printed;
      EXPECT_TRUE(says("the true ones may be higher"));
      EXPECT_EQ(run("check in.csv --robot planar --max-velocity 0.95 --max-acceleration 1.9 --max-jerk 2 "
                    "--max-tool-speed 1.9"),
                1);
      for (const char* const line : {"velocity         EXCEEDED", "acceleration     EXCEEDED",
                                     "jerk             EXCEEDED", "tool speed       EXCEEDED"}) {
        EXPECT_TRUE(says(line));
      }
    }
  }
}

TEST_F(Check, TrustsNeitherThePositionsNorTheVelocitiesAlone) {
  scratch.write("in.csv", "t,q1,q2,v1,v2\n0,0,0,0,0\n1,0,0,0,-4\n");
  EXPECT_EQ(run("check in.csv --robot planar"), 1);
  EXPECT_TRUE(says("rad/s at 1.000 s (line 3)"));
  scratch.write("in.csv", "t,q1,q2,v1,v2\n0,0,0,0,0\n0.1,1,0,0,0\n");
  EXPECT_EQ(run("check in.csv --robot planar"), 1);
  EXPECT_TRUE(says("velocity         EXCEEDED"));
  EXPECT_TRUE(says("jerk             not checked"));
}

TEST_F(Check, AllowsForTheRoundingOfAShortLastStep) {
  scratch.write("in.csv",
                "t,q1,q2\n0,0,0\n0.01,0.03,0\n0.02,0.06,0\n0.021,0.0642000,0\n");  // at 3 rad/s until 0.0214 s
  EXPECT_EQ(run("check in.csv --robot planar"), 0) << printed;
}

TEST_F(Check, FindsAPositionOutOfRange) {
  scratch.write("in.csv", "t,q1,q2\n0,3,0\n1,3.2,0\n2,3.1,0\n");
  EXPECT_EQ(run("check in.csv --robot planar"), 1);
  EXPECT_TRUE(says("joint1 is 0.058407 rad beyond the end of its range at 1.000 s (line 3)"));
}

TEST_F(Check, FindsContactAtASampleAndAThinPlateBetweenTwo) {
  scratch.write("plate.yaml",
                "version: 1\nobstacles: [{name: plate, shape: box, center: [1.5, 0, 0], size: [0.2, 0.001, 1]}]");
  const std::string check = "check in.csv --robot planar --scene plate.yaml";
  scratch.write("in.csv", "t,q1,q2\n0,-1,0\n1,-0.5,0\n2,0.5,0\n");
  EXPECT_EQ(run(check), 1);
  EXPECT_TRUE(
      says("NOT CERTIFIED, the straight line on from the sample at 1.000 s (line 3) brings together link2 and obstacle "
           "0 (plate)"));
  scratch.write("in.csv", "t,q1,q2\n0,-1,0\n1,0,0\n");
  EXPECT_EQ(run(check), 1);
  EXPECT_TRUE(says("TOO CLOSE, contact between link2 and obstacle 0 (plate) at 1.000 s (line 3)"));
  scratch.write("in.csv", "t,q1,q2\n0,-0.1,0\n");
  EXPECT_EQ(run(check), 0) << printed;
  EXPECT_TRUE(says("114.3 mm"));  // 1.4 sin(0.1) m, less the link's radius and half the plate
  EXPECT_EQ(run(check + " --margin 0.12"), 1);
}

TEST_F(Check, SaysWhenAPathIsGivenForATrajectory) {
  EXPECT_EQ(run("check path.csv --robot xarm6"), 2);
  EXPECT_TRUE(says("path.csv:1: the header has no time column"));
}

}  // namespace
