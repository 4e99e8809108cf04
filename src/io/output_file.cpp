#include "output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <system_error>
#include <thread>
#include <utility>

#include "text.hpp"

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

std::string path_of(int descriptor) { return "/proc/self/fd/" + std::to_string(descriptor); }

/// A file in `folder` that vanishes with the process unless `path_of` it is linked, or -1 if there can be none.
int open_unnamed([[maybe_unused]] const std::filesystem::path& folder, [[maybe_unused]] mode_t mode) {
#ifdef O_TMPFILE
  const int descriptor = ::open(folder.c_str(), O_WRONLY | O_TMPFILE | O_CLOEXEC, mode);
  if (descriptor < 0 || ::access(path_of(descriptor).c_str(), F_OK) == 0) return descriptor;
  ::close(descriptor);
#endif
  return -1;
}

}  // namespace

template <class Create>
void OutputFile::name_draft(const Create& create) {
  const std::filesystem::path folder = std::filesystem::path(target_).parent_path();
  for (int attempt = 0; draft_.empty(); ++attempt) {
    std::string name = (folder / (".cfs45-" + std::to_string(::getpid()) + "-" + std::to_string(attempt))).string();
    if (create(name.c_str())) {
      draft_ = std::move(name);
    } else if (errno != EEXIST || attempt == 1000) {
      fail();
    }
  }
}

void OutputFile::open_directly(bool is_pipe) {
  if (file_ == "/dev/stdout") {
    descriptor_ = ::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    if (descriptor_ < 0) fail();
    return;
  }
  // Without O_NONBLOCK, a named pipe would wait for a reader for ever.
  for (int waited_ms = 0;; waited_ms += pipe_pause_ms) {
    descriptor_ = ::open(file_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC | (is_pipe ? O_NONBLOCK : 0));
    if (descriptor_ >= 0) break;
    if (!is_pipe || errno != ENXIO) fail();
    if (waited_ms >= pipe_patience_ms) throw FileError(file_, 0, lone_pipe);
    std::this_thread::sleep_for(std::chrono::milliseconds(pipe_pause_ms));
  }
  if (is_pipe) ::fcntl(descriptor_, F_SETFL, O_APPEND);  // Writes do wait for the reader.
}

OutputFile::OutputFile(const std::string& file) : file_(file) {
  struct stat existing {};
  const bool exists = ::stat(file.c_str(), &existing) == 0;
  if (!exists && (errno != ENOENT || file.empty())) fail();
  const bool is_own_stream = file == "/dev/stdout" || file == "/dev/stderr" || file.rfind("/dev/fd/", 0) == 0;
  if (exists && (is_own_stream || !S_ISREG(existing.st_mode))) {
    open_directly(S_ISFIFO(existing.st_mode));
    return;
  }
  if (exists && ::access(file.c_str(), W_OK) != 0) fail();

  const std::filesystem::path target = behind_links(file);
  target_ = target.string();
  const mode_t mode = exists ? 0600 : 0666;
  descriptor_ = open_unnamed(target.parent_path() / ".", mode);
  if (descriptor_ < 0) {
    name_draft([&](const char* name) {
      descriptor_ = ::open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
      return descriptor_ >= 0;
    });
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
  if (!target_.empty()) {
    if (::fsync(descriptor_) != 0 && errno != EINVAL) fail();
    const std::string unnamed = path_of(descriptor_);
    name_draft(
        [&](const char* name) { return ::linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0; });
  }
  if (::close(std::exchange(descriptor_, -1)) != 0) fail();
  if (!draft_.empty() && std::rename(draft_.c_str(), target_.c_str()) != 0) fail();
  draft_.clear();
}

void OutputFile::fail() const {
  throw FileError(file_, 0, "cannot write the file: " + std::generic_category().message(errno));
}

}  // namespace cfs45::detail
