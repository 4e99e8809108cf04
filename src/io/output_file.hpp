#pragma once

#include <string>
#include <string_view>

namespace cfs45::detail {

/// Writes beside a file and takes its place on `commit`, so that a failure leaves what was there. Where the file system
/// allows, the draft has no name until then, so that a process that is killed leaves nothing. A symbolic link is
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
  void open_directly(bool is_pipe);
  /// Unless the draft has a name, tries names beside the target until `create` succeeds with one.
  template <class Create>
  void name_draft(const Create& create);
  [[noreturn]] void fail() const;

  std::string file_;
  std::string target_;  ///< Empty when writing directly.
  std::string draft_;   ///< Empty while the draft has no name, and once committed.
  int descriptor_ = -1;
};

}  // namespace cfs45::detail
