#pragma once

#include <cstdio>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>

#include "study/outcome.hpp"

namespace study {

struct Record {
  std::string cell;  ///< As `Cell::csv` gives it.
  int run = 0;
  Outcome outcome;
};

/// runs.csv: a line for each finished run, added as it ends, so that an interrupted study loses only the runs under
/// way. Failures throw `std::runtime_error`.
class Journal {
 public:
  /// Locks the folder against a second study. Runs made by another `build` of the program are set aside under a new
  /// name, since mixing them in would describe neither.
  Journal(const std::filesystem::path& folder, const std::string& build);

  /// Where earlier runs were set aside, or empty.
  const std::filesystem::path& set_aside() const { return set_aside_; }

  void read(const std::function<void(const Record&)>& visit) const;
  void append(const Record& record);

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  using File = std::unique_ptr<std::FILE, Close>;

  static File open_to_append(const std::filesystem::path& path);
  void write(const std::string& text);

  std::filesystem::path path_;
  std::filesystem::path set_aside_;
  File lock_;
  File file_;
};

}  // namespace study
