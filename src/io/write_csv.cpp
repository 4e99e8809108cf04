#include <algorithm>
#include <cmath>

#include "cfs45/io/files.hpp"
#include "cfs45/stream/sample_times.hpp"
#include "csv_header.hpp"
#include "output_file.hpp"
#include "text.hpp"

namespace cfs45::detail {
namespace {

constexpr long max_written_rows = 10'000'000;
constexpr long max_written_numbers = 200'000'000;

std::string header_for(int joints, const std::vector<std::string>& names) {
  std::string header = "time";
  for (const char* const suffix : {"", "_velocity", "_acceleration"}) {
    for (int joint = 0; joint < joints; ++joint) {
      header += ',' + csv::as_cell((names.empty() ? "joint" + std::to_string(joint + 1) : names[joint]) + suffix);
    }
  }
  return header + '\n';
}

}  // namespace

long write_samples(const std::string& file, const PieceTable& table, double rate,
                   const std::vector<std::string>& joint_names) {
  const int joints = table.joints();
  if (joints == 0) throw FileError(file, 0, "the trajectory is empty");
  if (!joint_names.empty() && static_cast<int>(joint_names.size()) != joints) {
    throw FileError(file, 0, "give one name for each joint");
  }
  SampleTimes times;
  const Status status = times.assign(table.duration(), rate);
  const long rows = times.size(), most_rows = std::min(max_written_rows, max_written_numbers / (1 + 3 * joints));
  if (status.code == Code::capacity_exceeded || rows > most_rows) {
    std::string cause = "a motion of ";
    append_number(cause, std::ceil(1000 * table.duration()) / 1000);
    append_number(cause += " s at a rate of ", rate);
    throw FileError(file, 0, cause + " gives more than the limit of " + std::to_string(most_rows) + " rows");
  }
  if (!status.ok()) throw FileError(file, 0, status.reason);

  OutputFile output(file);
  std::string text = header_for(joints, joint_names);
  std::vector<Point> points(joints);
  for (long row = 0; row < rows; ++row) {
    for (int joint = 0; joint < joints; ++joint) points[joint] = table.at(joint, times[row]);
    append_number(text, static_cast<double>(row) / rate);
    for (const auto quantity : {&Point::p, &Point::v, &Point::a}) {
      for (const Point& point : points) append_number(text += ',', point.*quantity);
    }
    text += '\n';
    if (text.size() < mebibyte) continue;
    output.write(text);
    text.clear();
  }
  output.write(text);
  output.commit();
  return rows;
}

}  // namespace cfs45::detail
