#pragma once

#include <string>
#include <string_view>

namespace cfs45::detail {

/// Writes beside a file and takes its place on `commit`, so that a failure leaves what was there. A symbolic link is
/// followed and permissions are kept. A pipe or device, which cannot be replaced, is written directly. Throws
/// FileError.
class OutputFile {
 public:
  explicit OutputFile(const std::string& file);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view text);
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::string file_;
  std::string target_;
  std::string draft_;  ///< Empty when writing directly, and once committed.
  int descriptor_ = -1;
};

}  // namespace cfs45::detail
