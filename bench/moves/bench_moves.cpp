// State-to-state moves beside Ruckig: the six groups at six joints, then `retarget` and `rest` from 1 to 64 joints.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <map>
#include <numeric>
#include <string>
#include <vector>

#include "moves/contenders.hpp"
#include "support/moves.hpp"

namespace bench {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int moves_per_group = 10000;
constexpr int moves_per_joint_count = 2000;
constexpr int rounds = 5;
constexpr double never = std::numeric_limits<double>::infinity();

#ifdef CFS45_HAVE_RUCKIG
constexpr bool have_ruckig = true;
#else
constexpr bool have_ruckig = false;
#endif

double seconds_since(Clock::time_point start) { return std::chrono::duration<double>(Clock::now() - start).count(); }

struct Figures {
  double mean;  ///< s
  double tail;  ///< s, the 99.9th percentile
  std::vector<Outcome> outcomes;
};

/// Lowers each entry of `least` to the time that its run of `size` moves takes now. The least of several rounds drops
/// interruptions; a round is thousands of different moves, too many for the branch predictor to learn.
void time_runs(Contender& contender, std::size_t size, std::vector<double>& least) {
  for (std::size_t run = 0; run < least.size(); ++run) {
    for (std::size_t slot = 0; slot < size; ++slot) contender.stage(run * size + slot, slot);
    const Clock::time_point start = Clock::now();
    for (std::size_t slot = 0; slot < size; ++slot) benchmark::DoNotOptimize(contender.solve(slot));
    least[run] = std::min(least[run], seconds_since(start));
  }
}

/// The contenders take turns, so that all see the same machine. The mean comes from batches, where reading the clock
/// costs next to nothing; the percentile from single calls, one reading of the clock included.
std::map<std::string, Figures> race(const std::vector<std::unique_ptr<Contender>>& contenders, std::size_t moves) {
  std::vector<std::vector<double>> batches(contenders.size(), std::vector<double>(moves / batch, never));
  std::vector<std::vector<double>> calls(contenders.size(), std::vector<double>(moves, never));
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < contenders.size(); ++i) time_runs(*contenders[i], batch, batches[i]);
    for (std::size_t i = 0; i < contenders.size(); ++i) time_runs(*contenders[i], 1, calls[i]);
  }
  std::map<std::string, Figures> all;
  for (std::size_t i = 0; i < contenders.size(); ++i) {
    Figures& figures = all[contenders[i]->name];
    figures.mean = std::accumulate(batches[i].begin(), batches[i].end(), 0.0) / static_cast<double>(moves);
    std::sort(calls[i].begin(), calls[i].end());
    figures.tail = calls[i][moves - 1 - moves / 1000];
    for (std::size_t index = 0; index < moves; ++index) figures.outcomes.push_back(contenders[i]->outcome(index));
  }
  return all;
}

/// One list of moves. The race is run when the first of its rows is asked for.
struct Workload {
  support::Group group;
  int joints;  ///< Chosen at run time; zero for six, fixed at compile time.
  std::uint64_t seed;
  std::map<std::string, Figures> figures{};

  void run() {
    if (!figures.empty()) return;
    const auto moves = joints == 0 ? support::draw_moves(group, moves_per_group, seed)
                                   : support::draw_moves(group, moves_per_joint_count, seed, joints);
    figures =
        race(joints == 0 ? contenders_for<6>(moves, true) : contenders_for<Eigen::Dynamic>(moves, false), moves.size());
  }
};

void report(benchmark::State& state, Workload* workload, const std::string& name) {
  workload->run();
  const Figures& own = workload->figures.at(name);
  while (state.KeepRunning()) state.SetIterationTime(own.mean);
  const auto solved = std::count_if(own.outcomes.begin(), own.outcomes.end(), [](auto& one) { return one.solved; });
  state.counters["p99.9_ns"] = 1e9 * own.tail;
  state.counters["solved_%"] = 100 * static_cast<double>(solved) / static_cast<double>(own.outcomes.size());
  if (!have_ruckig) return;

  const Figures& peer = workload->figures.at("ruckig");
  double both = 0, duration_ratios = 0, own_jerk = 0, peer_jerk = 0;
  for (std::size_t index = 0; index < own.outcomes.size(); ++index) {
    if (!own.outcomes[index].solved || !peer.outcomes[index].solved) continue;
    both += 1;
    duration_ratios += own.outcomes[index].duration / peer.outcomes[index].duration;
    own_jerk += own.outcomes[index].jerk_l1;
    peer_jerk += peer.outcomes[index].jerk_l1;
  }
  state.counters["speed_gain"] = peer.mean / own.mean;
  state.counters["p99.9_gain"] = peer.tail / own.tail;
  state.counters["duration"] = duration_ratios / both;
  state.counters["jerk_gain"] = peer_jerk / own_jerk;
}

void add_rows(Workload& workload) {
  std::string prefix = support::name_of(workload.group);
  if (workload.joints != 0) prefix = "joints:" + std::to_string(workload.joints) + "/" + prefix;
  prefix += "/";
  for (const std::string name : {"ruckig", "smooth", "fast", "bisection"}) {
    if ((name == "ruckig" && !have_ruckig) || (name == "bisection" && workload.joints != 0)) continue;
    benchmark::RegisterBenchmark((prefix + name).c_str(), report, &workload, name)->Iterations(1)->UseManualTime();
  }
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) {
  char tabular[] = "--benchmark_counters_tabular=true";
  std::vector<char*> arguments(argv, argv + argc);
  arguments.insert(arguments.begin() + 1, tabular);
  int count = argc + 1;
  benchmark::Initialize(&count, arguments.data());
  char* unread = nullptr;
  const std::uint64_t seed = count > 1 ? std::strtoull(arguments[1], &unread, 10) : 1;
  if (count > 2 || (count == 2 && *unread != '\0')) {
    std::fputs("usage: bench_moves [SEED] [--benchmark_filter=REGEX] [other Google Benchmark options]\n", stderr);
    return 2;
  }
  benchmark::AddCustomContext("seed", std::to_string(seed));
  benchmark::AddCustomContext(
      "columns", bench::have_ruckig ? "Time is the mean; a gain is Ruckig's figure over the row's, and duration "
                                      "the row's over Ruckig's"
                                    : "Time is the mean. Ruckig is not installed, so nothing is compared");

  std::vector<bench::Workload> workloads;
  workloads.reserve(32);
  for (const support::Group group : support::all_groups) workloads.push_back({group, 0, seed});
  for (const support::Group group : {support::Group::rest, support::Group::retarget}) {
    for (const int joints : {1, 2, 4, 8, 16, 32, 64}) workloads.push_back({group, joints, seed});
  }
  for (bench::Workload& workload : workloads) bench::add_rows(workload);
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
