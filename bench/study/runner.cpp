#include "study/runner.hpp"

#include <chrono>
#include <cstdio>
#include <future>
#include <map>
#include <mutex>
#include <optional>
#include <ostream>

#include "study/journal.hpp"
#include "study/report.hpp"
#include "study/simulate.hpp"

namespace study {
namespace {

/// Hands out runs round by round, one of every cell in each, so that stopping early leaves a balanced study.
/// A task is run * cells + cell.
class Schedule {
 public:
  Schedule(const Request& request, Journal& journal, std::vector<bool> done, std::ostream& progress)
      : request_(request), journal_(journal), done_(std::move(done)), progress_(progress) {
    missing_ = std::count(done_.begin(), done_.end(), false);
  }

  void work() {
    try {
      while (const std::optional<std::size_t> task = take()) {
        const Cell& cell = request_.cells[*task % request_.cells.size()];
        const auto run = static_cast<int>(*task / request_.cells.size());
        finish({cell.csv(), run, simulate(cell, run)});
      }
    } catch (...) {
      const std::lock_guard lock(mutex_);
      next_ = done_.size();
      throw;
    }
  }

  int rounds() const { return static_cast<int>(next_ / request_.cells.size()); }

 private:
  double minutes() const { return std::chrono::duration<double>(Clock::now() - started_).count() / 60; }

  std::optional<std::size_t> take() {
    const std::lock_guard lock(mutex_);
    while (next_ < done_.size() && done_[next_]) ++next_;
    const bool opens_round = next_ > 0 && next_ % request_.cells.size() == 0;
    if (next_ == done_.size() || (opens_round && minutes() > request_.minutes)) return std::nullopt;
    return next_++;
  }

  void finish(const Record& record) {
    constexpr double minutes_between_lines = 1.0 / 6;
    const std::lock_guard lock(mutex_);
    journal_.append(record);
    ++made_;
    const double elapsed = minutes();
    if (elapsed < last_line_ + minutes_between_lines) return;
    last_line_ = elapsed;
    const double left = std::min(elapsed * (missing_ - made_) / made_, std::max(request_.minutes - elapsed, 0.0));
    char line[128];
    std::snprintf(line, sizeof line, "round %d of %d: %zu of %zu runs in %.1f min, about %.1f min left\n",
                  record.run + 1, request_.runs, made_, missing_, elapsed, left);
    progress_ << line << std::flush;
  }

  using Clock = std::chrono::steady_clock;

  const Request& request_;
  Journal& journal_;
  const std::vector<bool> done_;
  std::ostream& progress_;
  const Clock::time_point started_ = Clock::now();
  std::mutex mutex_;
  std::size_t next_ = 0;
  std::size_t missing_ = 0;
  std::size_t made_ = 0;
  double last_line_ = 0;
};

/// Visits, once each, the journal's runs below `runs` of the given cells. Returns which tasks those were.
std::vector<bool> visit_runs(const Journal& journal, const std::vector<Cell>& cells, int runs,
                             const std::function<void(std::size_t cell, const Record&)>& visit) {
  std::map<std::string, std::size_t> index;
  for (std::size_t cell = 0; cell < cells.size(); ++cell) index[cells[cell].csv()] = cell;
  std::vector<bool> seen(cells.size() * runs);
  journal.read([&](const Record& record) {
    const auto cell = index.find(record.cell);
    if (cell == index.end() || record.run >= runs) return;
    auto was_seen = seen[record.run * cells.size() + cell->second];
    if (!was_seen) visit(cell->second, record);
    was_seen = true;
  });
  return seen;
}

}  // namespace

Summary run_study(const Request& request, std::ostream& progress) {
  Journal journal(request.folder, request.build);
  if (!journal.set_aside().empty()) {
    progress << "The earlier runs came from another build, and are now in " << journal.set_aside().string() << '\n';
  }
  Summary summary;
  const auto count = [&](std::size_t, const Record&) { ++summary.resumed; };
  Schedule schedule(request, journal, visit_runs(journal, request.cells, request.runs, count), progress);
  progress << request.cells.size() << " cells, " << request.runs << " runs each, " << summary.resumed
           << " runs already made" << std::endl;

  std::vector<std::future<void>> workers(request.jobs);
  for (auto& worker : workers) worker = std::async(std::launch::async, [&] { schedule.work(); });
  for (auto& worker : workers) worker.get();
  summary.runs = schedule.rounds();

  // The results always come from the journal, so a resumed study rounds its figures as an unbroken one does.
  Report report(request.cells, summary.runs);
  visit_runs(journal, request.cells, summary.runs, [&](std::size_t cell, const Record& record) {
    report.add(cell, record.run, record.outcome);
    summary.cpu_seconds += record.outcome.cpu_seconds;
    if (request.cells[cell].mode == Mode::safe && record.outcome.measures.ending == Ending::type1) {
      summary.unsafe.push_back(record.cell + ", seed " + std::to_string(record.run));
    }
  });
  report.write(request.folder);
  return summary;
}

}  // namespace study
