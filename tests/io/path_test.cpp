#include <cmath>
#include <random>

#include "refusals.hpp"

namespace {

using namespace std::string_literals;

const std::string header = "joint1,joint2,joint3,joint4,joint5,joint6\n";
const std::string first_row = "0.5,-0.25,-1,0,1.5,2\n";
const std::string second_row = "1,0.125,-2,0.001,0,-3.75\n";
const std::string rows = first_row + second_row;

std::string replaced(const std::string& text, char old, const std::string& with) {
  std::string result;
  for (const char c : text) result += c == old ? with : std::string(1, c);
  return result;
}

std::string with_decimal_commas(const std::string& text, const std::string& separator) {
  return replaced(replaced(text, ',', separator), '.', ",");
}

cfs45::Path read_arm_path(const std::string& bytes, const cfs45::ReadOptions& options = {}) {
  return cfs45::read_path(support::Scratch().write("path.csv", bytes), cfs45::Robot::xarm6(), options);
}

cfs45::Robot slide_and_turn() {
  cfs45::Robot robot;
  cfs45::Joint joint;
  joint.name = "lift";
  joint.type = cfs45::JointType::prismatic;
  EXPECT_TRUE(robot.add_joint(joint).ok());
  joint.name = "swivel";
  joint.type = cfs45::JointType::revolute;
  EXPECT_TRUE(robot.add_joint(joint).ok());
  return robot;
}

TEST(PathFile, GivesTheSameWaypointsHoweverItWasSaved) {
  const std::string plain = header + rows;
  const std::string backwards = "2,1.5,0,-1,-0.25,0.5\n-3.75,0,0.001,-2,0.125,1\n";
  const std::string numbered = "0," + first_row + "1," + second_row;
  const std::vector<std::string> forms{
      plain,
      rows,
      plain.substr(0, plain.size() - 1),
      "\xEF\xBB\xBF" + plain,
      "\xEF\xBB\xBF" + rows,
      "\xFF\xFE" + widened(plain, 2, false),
      "\xFE\xFF" + widened(plain, 2, true),
      widened(plain, 2, false),
      widened(rows, 2, true),
      "\xFF\xFE\0\0"s + widened(plain, 4, false),
      replaced(plain, '\n', "\r\n") + "\x1A",
      replaced(plain, '\n', "\r"),
      replaced(plain, '\n', "\r\r\n"),
      replaced(plain, '\n', ",,\n\n,,,,,\n \t\n"),
      replaced(plain, ',', "\t"),
      replaced(rows, ',', "\t\t"),
      replaced(plain, ',', "   "),
      replaced(rows, ',', " "),
      replaced(plain, ',', " , "),
      replaced(plain, ',', "|"),
      header + replaced(rows, ',', " "),
      "sep=;\n" + replaced(plain, ',', ";"),
      with_decimal_commas(plain, ";"),
      with_decimal_commas(rows, ";"),
      with_decimal_commas(rows, "\t"),
      with_decimal_commas(rows, " "),
      '"' + replaced(with_decimal_commas(replaced(plain, ',', "\"|\""), ""), '\n', "\"\n\""),
      "\"0,5\",\"-0,25\",-1,0,\"1,5\",2\n1,\"0,125\",-2,\"0,001\",0,\"-3,75\"\n",
      "Shelf run 3, planned 2026-01-02,,,,\n2026\n\n" + plain,
      "Pfad f\xFCr das Regal\n" + rows,
      "2026 shelf run\n" + replaced(rows, ',', " "),
      "# a comment\n% another\n// 1,2,3,4,5,6\n\"# quoted, by a spreadsheet\",,\n" + plain + "# the end\n",
      header + "0.5,-0.25,-1,0,1.5,2  # start, at rest\n" + second_row,
      header + "rad,rad,rad,rad,rad,rad\n" + rows,
      std::string("+.5,\xE2\x88\x92") + "0.25,-1.,-0,15E-1,2\xC2\xA0\n1,0.125,-2,1e-3,1e-999,-3.75\n",
      ",," + first_row + ",," + second_row,
      "JOINT6,Joint 5,joint_4,Joint3 (rad),joint2_rad,joint1.position\n" + backwards,
      "q6,q5,q4,q3,q2,q1\n" + backwards,
      "q[5],q[4],q[3],q[2],q[1],q[0]\n" + backwards,
      "A6,A5,A4,A3,A2,A1\n" + backwards,
      "# joint6 joint5 joint4 joint3 joint2 joint1\n" + backwards,
      "# columns: joint6 joint5 joint4 joint3 joint2 joint1\n" + backwards,
      "Checked by," + header + "Ann," + first_row + "," + second_row,
      "time," + header + numbered,
      "#," + header + numbered,
      "," + header + numbered,
      ",0,1,2,3,4,5\n" + numbered,
      "name," + header + "\"pick, then lift\"," + first_row + "place it," + second_row,
      "name," + header + "a 5\" bolt," + first_row + "place it," + second_row,
  };
  for (const std::string& form : forms) {
    SCOPED_TRACE(form);
    cfs45::Path path;
    EXPECT_NO_THROW(path = read_arm_path(form));
    std::vector<double> values;
    for (const auto& waypoint : path.waypoints) values.insert(values.end(), waypoint.begin(), waypoint.end());
    EXPECT_EQ(values, (std::vector<double>{0.5, -0.25, -1, 0, 1.5, 2, 1, 0.125, -2, 0.001, 0, -3.75}));
    EXPECT_TRUE(path.warnings.empty());
  }
}

TEST(PathFile, KnowsEachWaypointsLine) {
  EXPECT_EQ(read_arm_path("# title\r\n" + header + first_row + "\r\n" + second_row).lines, (std::vector<int>{3, 5}));
}

TEST(PathFile, NamesTheLineAndCauseOfWhatIsWrongOrAmbiguous) {
  expect_refusals(
      {
          {"", 0, "no waypoints"},
          {header + "\n", 0, "no waypoints"},
          {header + first_row + "1,0.125,-2\n", 3, "3 values where the header has 6"},
          {first_row + "1,0,-2,0,0,0,0\n", 2, "7 values where the first row has 6"},
          {header + "1,,-2,0,0,0\n", 2, "no value for \"joint2\""},
          {header + "1,O.5,-2,0,0,0\n", 2, "\"joint2\" is \"O.5\", which is not a number"},
          {header + "1,0x1,-2,0,0,0\n", 2, "not a number"},
          {header + "1,\x1B[2J,-2,0,0,0\n", 2, "\\x1B[2J"},
          {rows + "1,0,nan,0,0,0\n", 3, "not finite"},
          {rows + "1e999,0,0,0,0,0\n", 3, "not finite"},
          {rows + "total\n", 3, "not a row of numbers"},
          {header + rows + header + rows, 4, "not a number"},
          {header + first_row + replaced(second_row, ',', ";"), 3, "one separator"},
          {header + "0,5,0,25,-1,0,1,5,2\n", 2, "decimal commas"},
          {"0,5,0,25,-1,0,1,5,2\n", 1, "decimal commas"},
          {"0,5;0;0;0;0;0\n0.5;0;0;0;0;0\n", 2, "decimal mark"},
          {"0.1," + first_row, 1, "7 values in a row, for 6 joints"},
          {"0,1,2,3,4,5\n" + rows, 1, "column numbers"},
          {"O.5,-O.25,-1,O,1.5,2\n" + rows, 1, "neither a row of numbers nor a header"},
          {"0.5,x\n" + rows, 1, "neither a row of numbers nor a header"},
          {"[0.5 0 0 0 0 0]\n[1 0 0 0 0 0]\n", 1, "not a number"},
          {first_row + header + second_row, 2, "not a number"},
          {"base,shoulder,elbow,roll,pitch,yaw\n" + rows, 1, "\"base\" is none of the joints"},
          {"joint0,joint1,joint2,joint3,joint4,joint5\n" + rows, 1, "\"joint0\" is none of the joints"},
          {"joint1,joint2,joint3,joint4,joint5,joint6,joint7\n0," + first_row, 1, "\"joint7\" is none"},
          {"joint1,joint2,joint3,joint4,joint5\n0,0,0,0,0\n", 1, "no position column for \"joint6\""},
          {"joint1,joint2,joint3,joint4,joint5,Joint5\n" + rows, 1, "two position columns for \"joint5\""},
          {"gripper," + header + "open," + first_row + "0.5," + second_row, 1, "\"gripper\" is none of the joints"},
          {"joint1 (turns),joint2,joint3,joint4,joint5,joint6\n" + rows, 1, "unit"},
          {"joint1 (mm),joint2,joint3,joint4,joint5,joint6\n" + rows, 1, "does not suit \"joint1\""},
          {header + first_row + "0,0,0.3,0,0,0\n", 3, "\"joint3\" is at 0.3 rad, beyond its limit of 0.19198 rad"},
          {header + "30,-20,-45,0,60,0\n", 2, "look like degrees"},
          {header + "1\xC2\xB0,0,0,0,0,0\n", 2, "is in degrees"},
          {rows + "\0\0\0\n"s, 3, "zero byte"},
          {"\xFF\xFE" + widened(rows, 2, false) + "1", 3, "cut off"},
          {"PK\x03\x04", 0, "workbook"},
          {rows + repeated("0,", 40000), 3, "limit of 65536 bytes"},
          {repeated("0.5,", 2000), 1, "limit of 1024 columns"},
          {repeated("text\n", 2000) + rows, 0, "first 1000 lines"},
      },
      [](const std::string& file) { cfs45::read_path(file, cfs45::Robot::xarm6()); });
}

TEST(PathFile, RefusesWhatCannotBeReadOrIsTooLarge) {
  const support::Scratch scratch;
  EXPECT_THROW(cfs45::read_path(scratch.path("missing.csv")), cfs45::FileError);
  EXPECT_THROW(cfs45::read_path(scratch.path("")), cfs45::FileError);
  const std::string sparse = scratch.write("large.csv", rows);
  std::filesystem::resize_file(sparse, 1L << 30);
  expect_refusals({{repeated("0\n", 1'000'001), 1'000'001, "limit of 1000000 rows"}},
                  [](const std::string& file) { cfs45::read_path(file); });
  try {
    cfs45::read_path(sparse);
    ADD_FAILURE();
  } catch (const cfs45::FileError& error) {
    EXPECT_EQ(error.cause(), "the file is larger than the limit of 256 MiB");
  }
}

TEST(PathFile, ReadsDegreesWhenAskedOrWhenTheFileSaysSo) {
  const std::string row = "360,-45,-90,0,180,30\n";
  const std::string with_units = header + "deg,deg,deg,deg,deg,deg\n" + row;
  for (const cfs45::Path& path :
       {read_arm_path(header + row, {true}), read_arm_path(replaced(row, ',', "\xC2\xB0,"), {true}),
        read_arm_path(replaced(replaced(header, ',', " [deg],"), '\n', "_deg\n") + row), read_arm_path(with_units)}) {
    EXPECT_NEAR(path.waypoints.at(0)[1], -M_PI / 4, 1e-15);
    EXPECT_NEAR(path.waypoints.at(0)[5], M_PI / 6, 1e-15);
    EXPECT_EQ(path.waypoints.at(0)[0], 2 * M_PI);
  }
  EXPECT_THROW(read_arm_path(replaced(header, ',', " (rad),") + row, {true}), cfs45::FileError);
}

TEST(PathFile, LeavesPrismaticJointsInMetres) {
  const support::Scratch scratch;
  const auto read = [&](const std::string& text) {
    return cfs45::read_path(scratch.write("path.csv", text), slide_and_turn(), {true}).waypoints.at(0);
  };
  EXPECT_EQ(read("swivel,lift\n180,0.25\n"), Eigen::Vector2d(0.25, M_PI));
  EXPECT_EQ(read("swivel,lift (mm)\n180,250\n"), Eigen::Vector2d(0.25, M_PI));
}

TEST(PathFile, WarnsOfDegreesOnJointsWithoutARange) {
  const support::Scratch scratch;
  EXPECT_EQ(cfs45::read_path(scratch.write("path.csv", "0.1,90\n"), slide_and_turn()).warnings.size(), 1U);
  EXPECT_EQ(cfs45::read_path(scratch.write("path.csv", "20,6\n"), slide_and_turn()).warnings.size(), 0U);
}

TEST(PathFile, TakesTheJointsFromTheFileWithoutARobot) {
  const support::Scratch scratch;
  const cfs45::Path named = cfs45::read_path(scratch.write("a.csv", "A title\nt;x (mm);swivel\n0;500;0,5\n"));
  EXPECT_EQ(named.joint_names, (std::vector<std::string>{"x", "swivel"}));
  EXPECT_EQ(named.waypoints.at(0), Eigen::Vector2d(0.5, 0.5));
  EXPECT_EQ(cfs45::read_path(scratch.write("b.csv", rows)).joint_names.size(), 6U);
}

// A spreadsheet or a slip may damage any one cell, and the first row is the one that could pass for a title.
TEST(PathFile, NeverDropsADamagedRowSilently) {
  std::mt19937 random(5);
  const std::vector<std::string> damage{"x", "#N/A", "1-2", "?", "--1", "1.2.3", "None", "1 2", "\xE2\x80\x93"};
  for (int trial = 0; trial < 600; ++trial) {
    const char separator = ",;\t "[trial % 4];
    std::string text;
    const unsigned damaged = 1 + random() % 63;
    for (int cell = 0; cell < 6; ++cell) {
      text += ((damaged >> cell & 1) != 0 ? damage[random() % damage.size()] : "-0.5") + (cell < 5 ? separator : '\n');
    }
    if (damaged == 63) continue;  // With no number left it is a title.
    text += replaced(rows, ',', {separator});
    EXPECT_THROW(read_arm_path(text), cfs45::FileError) << text;
  }
}

}  // namespace
