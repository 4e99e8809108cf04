// Runs the arbiter's own code under every interleaving of its atomic accesses.
#include "cfs45/stream/arbiter.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cstdint>
#include <cstring>
#include <vector>

namespace interleaving {

/// A thread advances one access by running again from its start: earlier accesses return what they returned before,
/// the next one is real, and later ones return anything, since nothing loops.
struct Replay {
  std::array<std::uint64_t, 16> results{};
  int done = 0;
  int reached = 0;

  bool finished() const { return done > 0 && reached == done; }
};

struct World {
  std::array<std::uint64_t, 3> memory{};
  std::array<bool, 3> written{};
  std::array<Replay, 2> threads;  // Planner, controller.
};

inline World* world = nullptr;
inline Replay* running_thread = nullptr;
inline int cells_made = 0;

template <class Value>
class ReplayedAtomic {
 public:
  explicit ReplayedAtomic(Value first) : cell_(cells_made++), first_(first) {}

  Value load() const {
    return access([](Value& /*cell*/) {});
  }
  void store(Value value) {
    access([value](Value& cell) { cell = value; });
  }
  bool compare_exchange_strong(Value& expected, Value value) {
    const Value wanted = expected;
    expected = access([=](Value& cell) { cell = cell == wanted ? value : cell; });
    return expected == wanted;
  }

 private:
  template <class Change>
  Value access(Change change) const {
    const int index = running_thread->reached++;
    Value value = first_;
    if (index == running_thread->done) {
      if (world->written.at(cell_)) std::memcpy(&value, &world->memory.at(cell_), sizeof value);
      std::memcpy(&running_thread->results.at(index), &value, sizeof value);
      change(value);
      std::memcpy(&world->memory.at(cell_), &value, sizeof value);
      world->written.at(cell_) = true;
    }
    std::memcpy(&value, &running_thread->results.at(index), sizeof value);
    return value;
  }

  int cell_;
  Value first_;
};

/// Two offers, of slots 1 and 2, against two samples.
struct Race {
  std::array<double, 2> starts;
  std::array<double, 2> times;
  std::array<bool, 2> accepted{};
  std::array<int, 2> seen{};
  std::array<int, 2> acceptances{};
  int schedules = 0;

  void step(World& state, int thread) {
    world = &state;
    running_thread = &state.threads.at(thread);
    running_thread->reached = cells_made = 0;
    cfs45::detail::Arbiter<ReplayedAtomic> arbiter;
    for (int i = 0; i < 2; ++i) {
      if (thread == 0) accepted.at(i) = arbiter.offer(i + 1, starts.at(i));
      if (thread == 1) seen.at(i) = arbiter.advance(times.at(i));
    }
    ++running_thread->done;
  }

  void judge() {
    ++schedules;
    for (int offer = 0; offer < 2; ++offer) {
      acceptances.at(offer) += accepted.at(offer) ? 1 : 0;
      ASSERT_TRUE(accepted.at(offer) || starts.at(offer) < times[1]) << "rejected though never late";
      for (int sample = 0; sample < 2; ++sample) {
        ASSERT_TRUE(accepted.at(offer) || seen.at(sample) != offer + 1) << "a rejected plan was followed";
        if (accepted.at(offer) && starts.at(offer) < times.at(sample)) {
          ASSERT_GE(seen.at(sample), offer + 1) << "an accepted plan was missed";
        }
      }
    }
    ASSERT_LE(seen[0], seen[1]);
  }

  void explore(const World& state) {
    if (state.threads[0].finished() && state.threads[1].finished()) return judge();
    for (int thread = 0; thread < 2 && !testing::Test::HasFatalFailure(); ++thread) {
      if (state.threads.at(thread).finished()) continue;
      World next = state;
      step(next, thread);
      explore(next);
    }
  }
};

TEST(Arbiter, BothSidesAgreeUnderEveryInterleaving) {
  for (const double first : {0.5, 1.5, 2.0}) {
    for (const double second : {0.5, 1.5, 2.0}) {
      Race race{{first, second}, {1, 2}};
      race.explore({});
      EXPECT_GT(race.schedules, 500);
      EXPECT_GT(race.acceptances[1], 0);
      EXPECT_EQ(race.acceptances[1] == race.schedules, second == 2.0);
    }
  }
}

}  // namespace interleaving
