#include "output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>
#include <utility>

#include "cfs45/io/file_error.hpp"

namespace cfs45::detail {
namespace {

/// Where a chain of symbolic links ends, whether or not a file is there yet.
std::filesystem::path behind_links(std::filesystem::path path) {
  std::error_code not_a_link;
  for (int hop = 0; hop < 40; ++hop) {
    const std::filesystem::path next = std::filesystem::read_symlink(path, not_a_link);
    if (not_a_link) break;
    path = path.parent_path() / next;
  }
  return path;
}

}  // namespace

OutputFile::OutputFile(const std::string& file) : file_(file) {
  struct stat existing {};
  const bool exists = ::stat(file.c_str(), &existing) == 0;
  if (!exists && (errno != ENOENT || file.empty())) fail();
  const bool is_own_stream = file == "/dev/stdout" || file == "/dev/stderr" || file.rfind("/dev/fd/", 0) == 0;
  if (exists && (is_own_stream || !S_ISREG(existing.st_mode))) {
    descriptor_ = file == "/dev/stdout" ? ::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)
                                        : ::open(file.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    if (descriptor_ < 0) fail();
    return;
  }
  if (exists && ::access(file.c_str(), W_OK) != 0) fail();

  const std::filesystem::path target = behind_links(file);
  target_ = target.string();
  for (int attempt = 0; descriptor_ < 0; ++attempt) {
    draft_ = (target.parent_path() / (".cfs45-" + std::to_string(::getpid()) + "-" + std::to_string(attempt))).string();
    descriptor_ = ::open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, exists ? 0600 : 0666);
    if (descriptor_ < 0 && (errno != EEXIST || attempt == 1000)) fail();
  }
  if (exists) ::fchmod(descriptor_, existing.st_mode & 0777);  // Some file systems have no permissions to set.
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!draft_.empty()) ::unlink(draft_.c_str());
}

void OutputFile::write(std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor_, text.data(), text.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) text.remove_prefix(written);
  }
}

void OutputFile::commit() {
  if (!draft_.empty() && ::fsync(descriptor_) != 0 && errno != EINVAL) fail();
  if (::close(std::exchange(descriptor_, -1)) != 0) fail();
  if (!draft_.empty() && std::rename(draft_.c_str(), target_.c_str()) != 0) fail();
  draft_.clear();
}

void OutputFile::fail() const {
  throw FileError(file_, 0, "cannot write the file: " + std::generic_category().message(errno));
}

}  // namespace cfs45::detail
