#include "study/journal.hpp"

#include <sys/file.h>

#include <cerrno>
#include <charconv>
#include <cstring>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <string_view>
#include <vector>

namespace study {
namespace {

namespace fs = std::filesystem;

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t from = 0; from <= text.size();) {
    const std::size_t end = std::min(text.find(separator, from), text.size());
    parts.push_back(text.substr(from, end - from));
    from = end + 1;
  }
  return parts;
}

template <class Number>
bool parse(std::string_view text, Number& number) {
  const auto result = std::from_chars(text.data(), text.data() + text.size(), number);
  return result.ec == std::errc() && result.ptr == text.data() + text.size() && std::isfinite(number) && number >= 0;
}

/// A histogram is written as "bin:count" for each bin in use, with spaces between.
bool parse(std::string_view text, Histogram& histogram) {
  if (text.empty()) return true;
  for (const std::string_view entry : split(text, ' ')) {
    const std::vector<std::string_view> halves = split(entry, ':');
    int bin = 0;
    if (halves.size() != 2 || !parse(halves[0], bin) || bin >= Histogram::bins) return false;
    if (!parse(halves[1], histogram.counts[bin])) return false;
  }
  return true;
}

void print(std::ostream& out, const Histogram& histogram) {
  const char* separator = "";
  for (int bin = 0; bin < Histogram::bins; ++bin) {
    if (histogram.counts[bin] == 0) continue;
    out << separator << bin << ':' << histogram.counts[bin];
    separator = " ";
  }
}

std::string journal_columns() {
  return std::string(Cell::columns) + ",run,ending," + Measures::columns + ",cpu_seconds,generate_times,update_times";
}

bool parse(std::string_view line, Record& record) {
  static const std::size_t cell_fields = split(Cell::columns, ',').size();
  static const std::size_t all_fields = split(journal_columns(), ',').size();
  const std::vector<std::string_view> fields = split(line, ',');
  if (fields.size() != all_fields) return false;
  auto field = fields.begin() + cell_fields;
  record.cell.assign(line.data(), field->data() - 1);
  if (!parse(*field++, record.run)) return false;
  const std::optional<Ending> ending = from_word<Ending>(*field++);
  if (!ending) return false;
  Outcome& outcome = record.outcome;
  outcome.measures.ending = *ending;
  for (const auto number : Measures::numbers()) {
    if (!parse(*field++, outcome.measures.*number)) return false;
  }
  return parse(field[0], outcome.cpu_seconds) && parse(field[1], outcome.generate) && parse(field[2], outcome.update);
}

/// The size of the file's whole lines, or nothing if they do not begin with `heading`.
std::optional<std::uintmax_t> whole_lines_size(const fs::path& path, const std::string& heading) {
  std::ifstream in(path, std::ios::binary);
  std::string line(heading.size(), '\0');
  if (!in.read(line.data(), line.size()) || line != heading) return std::nullopt;
  std::uintmax_t size = heading.size();
  while (std::getline(in, line) && !in.eof()) size += line.size() + 1;
  return size;
}

std::runtime_error system_failure(const std::string& action, const fs::path& path) {
  return std::runtime_error("cannot " + action + " " + path.string() + ": " + std::strerror(errno));
}

}  // namespace

Journal::Journal(const fs::path& folder, const std::string& build) : path_(folder / "runs.csv") {
  fs::create_directories(folder);
  lock_ = open_to_append(folder / ".lock");
  if (flock(fileno(lock_.get()), LOCK_EX | LOCK_NB) != 0) {
    throw std::runtime_error("another study is writing to " + folder.string());
  }
  const std::string heading = "# cfs45 study runs, format 1, build " + build + '\n' + journal_columns() + '\n';
  const std::optional<std::uintmax_t> size = whole_lines_size(path_, heading);
  if (size) {
    fs::resize_file(path_, *size);
  } else if (fs::exists(path_)) {
    int number = 0;
    do {
      set_aside_ = folder / ("runs." + std::to_string(++number) + ".csv");
    } while (fs::exists(set_aside_));
    fs::rename(path_, set_aside_);
  }
  file_ = open_to_append(path_);
  if (!size) write(heading);
}

void Journal::read(const std::function<void(const Record&)>& visit) const {
  std::ifstream in(path_, std::ios::binary);
  if (!in) throw system_failure("read", path_);
  std::string line;
  for (int number = 1; std::getline(in, line); ++number) {
    if (number <= 2) continue;
    Record record;
    if (!parse(line, record)) {
      throw std::runtime_error(path_.string() + ":" + std::to_string(number) +
                               ": this is not a run; delete the line, and the run will be made again");
    }
    visit(record);
  }
}

void Journal::append(const Record& record) {
  const Outcome& outcome = record.outcome;
  std::ostringstream line;
  line << record.cell << ',' << record.run << ',' << word(outcome.measures.ending) << ',';
  for (const auto number : Measures::numbers()) line << outcome.measures.*number << ',';
  line << outcome.cpu_seconds << ',';
  print(line, outcome.generate);
  line << ',';
  print(line, outcome.update);
  line << '\n';
  write(line.str());
}

Journal::File Journal::open_to_append(const fs::path& path) {
  File file(std::fopen(path.c_str(), "ab"));
  if (!file) throw system_failure("open", path);
  return file;
}

void Journal::write(const std::string& text) {
  if (std::fputs(text.c_str(), file_.get()) < 0 || std::fflush(file_.get()) != 0) throw system_failure("write", path_);
}

}  // namespace study
