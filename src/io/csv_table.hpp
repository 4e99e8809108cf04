// The numbers of a CSV file, in radians, metres and seconds and in the order of the joints.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "csv_layout.hpp"

namespace cfs45::detail::csv {

struct TableRequest {
  Rows rows = Rows::waypoints;
  std::size_t max_rows = 0;
  std::vector<std::string> joint_names;  ///< Empty to take them from the file.
  std::vector<bool> prismatic;           ///< For each of `joint_names`.
  bool degrees = false;
};

struct Table {
  std::vector<std::string> joint_names;
  std::vector<int> lines;
  /// By Column::Quantity, row after row; empty where there is no such column. Of a path, only the positions.
  std::array<std::vector<double>, 4> values;
  std::array<double, 4> rounding{};
  bool radians_assumed = false;  ///< Neither the file nor the caller gave the unit of some angle.
};

Table read_table(std::string_view text, const std::string& file, const TableRequest& request);

}  // namespace cfs45::detail::csv
