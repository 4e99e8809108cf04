#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "study/outcome.hpp"

namespace study {

/// Sums up the runs of each cell.
class Report {
 public:
  Report(std::vector<Cell> cells, int runs);

  void add(std::size_t cell, int run, const Outcome& outcome);

  /// Writes results.csv and example.csv, which the seeds fix, and timing.csv, which depends on the machine.
  void write(const std::filesystem::path& folder) const;

 private:
  struct Totals {
    std::vector<Measures> runs;  ///< By seed, so that sums do not depend on the order in which the runs ended.
    Histogram generate;
    Histogram update;
  };

  std::string results() const;
  std::string timing() const;
  std::string example() const;

  std::vector<Cell> cells_;
  std::vector<Totals> totals_;
};

}  // namespace study
