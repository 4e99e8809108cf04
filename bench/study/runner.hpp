#pragma once

#include <filesystem>
#include <iosfwd>
#include <limits>
#include <string>
#include <vector>

#include "study/cell.hpp"

namespace study {

struct Request {
  std::vector<Cell> cells;  ///< No cell twice.
  int runs = 1;             ///< A cell; run i has the seed i.
  int jobs = 1;
  double minutes = std::numeric_limits<double>::infinity();  ///< No further round of runs begins after this long.
  std::filesystem::path folder;
  std::string build;  ///< Tells this build of the program from others.
};

struct Summary {
  int runs = 0;                     ///< A cell.
  int resumed = 0;                  ///< Runs of all cells that the folder already held.
  double cpu_seconds = 0;           ///< Of all runs in the results.
  std::vector<std::string> unsafe;  ///< Each safe run that ended in a type I contact.
};

/// Makes the runs that the folder lacks, then writes results.csv, timing.csv and example.csv there.
Summary run_study(const Request& request, std::ostream& progress);

}  // namespace study
