#include <vector>

#include "arrays.hpp"
#include "cfs45/stream/sample_times.hpp"
#include "handles.hpp"

using namespace cfs45;
using namespace cfs45::capi;

static_assert(sizeof(cfs45_piece) == sizeof(Piece) && offsetof(cfs45_piece, duration) == offsetof(Piece, duration) &&
              offsetof(cfs45_piece, coefficients) == offsetof(Piece, coefficients));
static_assert(same(CFS45_DERIVATIVE_VELOCITY, Derivative::velocity) && same(CFS45_DERIVATIVE_JERK, Derivative::jerk));

namespace {

Status check_joint(const cfs45_trajectory* trajectory, int32_t joint) noexcept {
  CFS45_NEED(trajectory);
  if (joint >= 0 && joint < unwrap(trajectory).joints()) return {};
  return detail::joint_status(Code::invalid_argument, "there is no such joint", std::max(joint, -1));
}

}  // namespace

cfs45_code cfs45_trajectory_create(size_t joints, cfs45_trajectory** trajectory, cfs45_status* status) {
  return guarded(status, [&]() -> Status {
    CFS45_NEED(trajectory);
    CFS45_TRY(check_joints(joints));
    *trajectory = wrap(new Trajectory<>(static_cast<int>(joints)));
    return {};
  });
}

cfs45_code cfs45_trajectory_copy(const cfs45_trajectory* source, cfs45_trajectory** trajectory, cfs45_status* status) {
  return guarded(status, [&]() -> Status {
    CFS45_NEED(source);
    CFS45_NEED(trajectory);
    *trajectory = wrap(new Trajectory<>(unwrap(source)));
    return {};
  });
}

void cfs45_trajectory_destroy(cfs45_trajectory* trajectory) {
  if (trajectory != nullptr) delete &unwrap(trajectory);
}

size_t cfs45_trajectory_joints(const cfs45_trajectory* trajectory) {
  return trajectory != nullptr ? unwrap(trajectory).joints() : 0;
}

double cfs45_trajectory_duration(const cfs45_trajectory* trajectory) {
  return trajectory != nullptr ? unwrap(trajectory).duration() : NAN;
}

CFS45_HOT cfs45_code cfs45_trajectory_at(const cfs45_trajectory* trajectory, double time, const cfs45_state_out* state,
                                         cfs45_status* status) {
  return guarded(status, [&]() -> Status {
    CFS45_NEED(trajectory);
    return write_at(detail::Access::table(unwrap(trajectory)), time, state);
  });
}

CFS45_HOT cfs45_code cfs45_trajectory_sample(const cfs45_trajectory* trajectory, const double* times, size_t count,
                                             const cfs45_state_out* state, double* jerk, cfs45_status* status) {
  return guarded(status, [&]() -> Status {
    CFS45_NEED(trajectory);
    CFS45_NEED(times);
    CFS45_TRY(check_count(count));
    const detail::PieceTable& table = detail::Access::table(unwrap(trajectory));
    CFS45_TRY(check(state, table.joints(), the_output));
    for (size_t row = 0; row < count; ++row) CFS45_TRY(check_time(times[row]));
    for (size_t row = 0, index = 0; row < count; ++row) {
      for (int joint = 0; joint < table.joints(); ++joint, ++index) {
        write(table.at(joint, times[row]), *state, index);
        if (jerk != nullptr) jerk[index] = table.jerk(joint, times[row]);
      }
    }
    return {};
  });
}

cfs45_code cfs45_trajectory_sample_times(const cfs45_trajectory* trajectory, double rate, double* times,
                                         size_t capacity, size_t* count, cfs45_status* status) {
  return guarded(status, [&]() -> Status {
    CFS45_NEED(trajectory);
    SampleTimes grid;
    CFS45_TRY(grid.assign(unwrap(trajectory).duration(), rate));
    CFS45_TRY(check_count(grid.size()));
    CFS45_TRY(give_count(grid.size(), times, capacity, count));
    for (std::int64_t index = 0; times != nullptr && index < grid.size(); ++index) times[index] = grid[index];
    return {};
  });
}

cfs45_code cfs45_trajectory_pieces(const cfs45_trajectory* trajectory, int32_t joint, const cfs45_piece** pieces,
                                   size_t* count, cfs45_status* status) {
  return guarded(status, [&]() -> Status {
    CFS45_TRY(check_joint(trajectory, joint));
    CFS45_NEED(pieces);
    CFS45_NEED(count);
    const Pieces row = unwrap(trajectory).pieces(joint);
    *pieces = reinterpret_cast<const cfs45_piece*>(row.begin());
    *count = row.size();
    return {};
  });
}

cfs45_code cfs45_trajectory_extrema(const cfs45_trajectory* trajectory, int32_t joint, int32_t derivative,
                                    cfs45_extrema* extrema, cfs45_status* status) {
  return guarded(status, [&]() -> Status {
    CFS45_TRY(check_joint(trajectory, joint));
    CFS45_NEED(extrema);
    Derivative order{};
    CFS45_TRY(read_choice(derivative, Derivative::jerk, "there is no such derivative", order));
    const Extrema found = unwrap(trajectory).extrema(joint, order);
    *extrema = {found.min, found.max, found.min_time, found.max_time};
    return {};
  });
}

cfs45_code cfs45_trajectory_assign(cfs45_trajectory* trajectory, const cfs45_piece* pieces, const size_t* counts,
                                   size_t joints, cfs45_status* status) {
  return guarded(status, [&]() -> Status {
    CFS45_NEED(trajectory);
    CFS45_NEED(pieces);
    CFS45_NEED(counts);
    if (joints != cfs45_trajectory_joints(trajectory)) return {Code::size_mismatch, "give one count a joint"};
    for (size_t joint = 0; joint < joints; ++joint) CFS45_TRY(check_count(counts[joint]));
    std::vector<std::vector<Piece>> rows;
    const auto* next = reinterpret_cast<const Piece*>(pieces);
    for (size_t joint = 0; joint < joints; next += counts[joint++]) rows.emplace_back(next, next + counts[joint]);
    return unwrap(trajectory).assign(rows);
  });
}
