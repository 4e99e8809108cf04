// Audits random valid moves with both profiles and every option, and exits with 1 if any is refused or wrong.
#include <algorithm>
#include <cctype>
#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "support/move_trials.hpp"

namespace {

/// Faults by kind, with the smallest input of each.
class Findings {
 public:
  void add(const std::string& fault, std::uint64_t number, const support::Request& request) {
    const std::lock_guard<std::mutex> lock(mutex_);
    Finding& finding = by_kind_[kind_of(fault, request.options)];
    if (finding.count++ > 0 && finding.joints <= request.move.size()) return;
    finding.joints = request.move.size();
    finding.example = "trial " + std::to_string(number) + ": " + fault + "\n" + support::describe(request);
  }

  std::uint64_t print() const {
    std::uint64_t total = 0;
    for (const auto& [kind, finding] : by_kind_) {
      std::printf("%" PRIu64 " times: %s\n%s\n\n", finding.count, kind.c_str(), finding.example.c_str());
      total += finding.count;
    }
    return total;
  }

 private:
  struct Finding {
    std::uint64_t count = 0;
    std::size_t joints = 0;
    std::string example;
  };

  /// The options that pick the code path, and the message without its numbers.
  static std::string kind_of(const std::string& fault, const cfs45::Options& options) {
    std::string kind = options.profile == cfs45::Profile::fast ? "fast" : "smooth";
    if (options.control == cfs45::Control::velocity) kind += " velocity";
    kind += ", ";
    bool in_number = false;
    for (const char letter : fault) {
      in_number = std::isdigit(letter) != 0 || letter == '-' || (in_number && letter != ' ');
      if (!in_number) kind += letter;
    }
    return kind;
  }

  std::mutex mutex_;
  std::map<std::string, Finding> by_kind_;
};

bool read_number(const char* text, std::uint64_t& number) {
  char* unread = nullptr;
  number = std::strtoull(text, &unread, 10);
  return std::isdigit(static_cast<unsigned char>(text[0])) != 0 && *unread == '\0';
}

}  // namespace

int main(int argc, char** argv) {
  std::uint64_t count = 1000000, seed = 1, threads = std::clamp(std::thread::hardware_concurrency(), 1U, 256U);
  if (argc > 4 || (argc > 1 && !read_number(argv[1], count)) || (argc > 2 && !read_number(argv[2], seed)) ||
      (argc > 3 && !read_number(argv[3], threads)) || threads < 1 || threads > 256) {
    std::fputs("usage: soak_moves [COUNT [SEED [THREADS]]], whole numbers, with 1 to 256 threads\n", stderr);
    return 2;
  }

  Findings findings;
  std::vector<support::Soak> soaks(threads, support::Soak(seed));
  std::vector<std::thread> workers;
  for (std::uint64_t first = 0; first < threads; ++first) {
    workers.emplace_back([&, first] {
      for (std::uint64_t number = first; number < count; number += threads) {
        const std::string fault =
            soaks[first].run(number, number % 2 == 0 ? cfs45::Profile::smooth : cfs45::Profile::fast);
        if (!fault.empty()) findings.add(fault, number, soaks[first].last_request());
      }
    });
  }
  for (std::thread& worker : workers) worker.join();

  std::uint64_t moves = 0;
  for (const support::Soak& soak : soaks) moves += soak.moves();
  const std::uint64_t faults = findings.print();
  std::printf("seed %" PRIu64 ": %" PRIu64 " drawn moves and %" PRIu64 " replans audited, %" PRIu64 " faults\n", seed,
              count, moves - count, faults);
  return faults == 0 ? 0 : 1;
}
