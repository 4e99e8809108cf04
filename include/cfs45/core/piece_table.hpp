#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <memory>
#include <utility>

#include "cfs45/core/piece.hpp"

namespace cfs45 {

/// One joint's pieces in order of time. Valid until their trajectory changes.
class Pieces {
 public:
  Pieces() noexcept = default;
  Pieces(const Piece* first, std::size_t size) noexcept : first_(first), size_(size) {}

  const Piece* begin() const noexcept { return first_; }
  const Piece* end() const noexcept { return first_ + size_; }
  std::size_t size() const noexcept { return size_; }
  const Piece& operator[](std::size_t index) const noexcept { return first_[index]; }

 private:
  const Piece* first_ = nullptr;
  std::size_t size_ = 0;
};

namespace detail {

/// Room a joint for any state-to-state move: recovery, braking, the move itself and a run-up.
inline constexpr int pieces_per_move = 36;

/// A trajectory's storage, the same for every joint count: a row of pieces for each joint, and its exact final state.
/// When whole, each row has at least one piece and tiles [0, duration].
class PieceTable {
 public:
  PieceTable() noexcept = default;
  PieceTable(int joints, int capacity) { reset(joints, capacity); }
  PieceTable(const PieceTable& other) { *this = other; }
  PieceTable(PieceTable&& other) noexcept { swap(other); }
  ~PieceTable() = default;

  PieceTable& operator=(PieceTable&& other) noexcept {
    swap(other);
    return *this;
  }

  /// Allocates only if the joint count differs or a row does not fit.
  PieceTable& operator=(const PieceTable& other) {
    if (this == &other) return *this;
    reset(other.joints_, std::max(other.longest_row(), std::min(other.capacity_, pieces_per_move)));
    for (int joint = 0; joint < joints_; ++joint) {
      std::copy_n(other.row(joint), other.count(joint), row(joint));
      rows_[joint] = other.rows_[joint];
    }
    duration_ = other.duration_;
    return *this;
  }

  void swap(PieceTable& other) noexcept {
    pieces_.swap(other.pieces_);
    rows_.swap(other.rows_);
    std::swap(joints_, other.joints_);
    std::swap(capacity_, other.capacity_);
    std::swap(duration_, other.duration_);
  }

  /// Empties the table. Allocates only if the joint count differs or `capacity` pieces a joint do not fit.
  void reset(int joints, int capacity) {
    if (joints != joints_ || capacity > capacity_) {
      const auto rows = static_cast<std::size_t>(joints);
      std::unique_ptr<Piece[]> pieces(new Piece[rows * static_cast<std::size_t>(capacity)]);
      rows_ = std::make_unique<Row[]>(rows);
      pieces_ = std::move(pieces);
      joints_ = joints;
      capacity_ = capacity;
    }
    for (int joint = 0; joint < joints; ++joint) rows_[joint].count = 0;
    duration_ = 0;
  }

  /// Makes room for `capacity` pieces a joint and keeps the contents. Grows geometrically.
  void reserve(int capacity) {
    if (capacity <= capacity_) return;
    PieceTable larger(joints_, std::max(capacity, 2 * capacity_));
    larger = *this;
    swap(larger);
  }

  int joints() const noexcept { return joints_; }
  int capacity() const noexcept { return capacity_; }
  double duration() const noexcept { return duration_; }
  void set_duration(double duration) noexcept { duration_ = duration; }

  Piece* row(int joint) noexcept { return pieces_.get() + static_cast<std::ptrdiff_t>(joint) * capacity_; }
  const Piece* row(int joint) const noexcept { return pieces_.get() + static_cast<std::ptrdiff_t>(joint) * capacity_; }
  int count(int joint) const noexcept { return rows_[joint].count; }
  void set_count(int joint, int count) noexcept { rows_[joint].count = count; }
  Pieces pieces(int joint) const noexcept { return {row(joint), static_cast<std::size_t>(count(joint))}; }

  int longest_row() const noexcept {
    int longest = 0;
    for (int joint = 0; joint < joints_; ++joint) longest = std::max(longest, count(joint));
    return longest;
  }

  /// The state from `duration` on, free of the last piece's rounding.
  const Point& last(int joint) const noexcept { return rows_[joint].last; }
  void set_last(int joint, const Point& last) noexcept { rows_[joint].last = last; }

  /// The row must have room.
  void push(int joint, const Piece& piece) noexcept {
    assert(count(joint) < capacity_);
    row(joint)[rows_[joint].count++] = piece;
  }

  /// The index of the piece that holds time `t`, clamped to the row.
  int find(int joint, double t) const noexcept {
    const Piece* first = row(joint);
    const auto before = [](double time, const Piece& piece) { return time < piece.start; };
    return static_cast<int>(std::upper_bound(first + 1, first + count(joint), t, before) - first) - 1;
  }

  /// Clamps `t` to [0, duration]; NaN counts as 0.
  Point at(int joint, double t) const noexcept {
    t = t > 0 ? t : 0;
    if (t >= duration_) return last(joint);
    const Piece& piece = row(joint)[find(joint, t)];
    return point_at(piece, std::min(t - piece.start, piece.duration));
  }

  /// Zero outside [0, duration).
  double jerk(int joint, double t) const noexcept {
    if (!(t >= 0 && t < duration_)) return 0;
    const Piece& piece = row(joint)[find(joint, t)];
    return jerk_at(piece, std::min(t - piece.start, piece.duration));
  }

  Extrema extrema(int joint, Derivative order) const noexcept {
    Extrema all{infinity, -infinity, 0, 0};
    for (const Piece& piece : pieces(joint)) {
      const Extrema own = extrema_of(piece, order);
      widen(all, own.min, piece.start + own.min_time);
      widen(all, own.max, piece.start + own.max_time);
    }
    return all;
  }

  /// Makes one row a motion of no duration.
  void hold(int joint, const Point& state) noexcept {
    row(joint)[0] = constant_jerk(0, 0, state, 0);
    rows_[joint] = {state, 1};
  }

  /// Appends the part of `source` between two of its times, `from` <= `to` <= its duration. Returns false, with
  /// nothing changed, if a row lacks the room.
  bool append(const PieceTable& source, double from, double to) noexcept {
    for (int joint = 0; joint < joints_; ++joint) {
      if (count(joint) + source.count(joint) <= capacity_) continue;
      if (count(joint) + source.find(joint, to) - source.find(joint, from) >= capacity_) return false;
    }
    // The last pieces are taken whole, unless only their rounding lies beyond `from`.
    const bool to_end = to >= source.duration_ && (from < to || from == 0);
    for (int joint = 0; joint < joints_; ++joint) {
      for (int index = source.find(joint, from); index < source.count(joint); ++index) {
        const Piece& piece = source.row(joint)[index];
        if (piece.start >= to && !to_end) break;
        const double skipped = std::max(from - piece.start, 0.0);
        const double length = (to_end ? piece.duration : std::min(piece.duration, to - piece.start)) - skipped;
        if (length <= 0) continue;
        if (count(joint) == 1 && row(joint)->duration == 0) set_count(joint, 0);
        push(joint, {duration_ + std::max(piece.start - from, 0.0), length,
                     skipped > 0 ? coefficients_from(piece, skipped) : piece.coefficients});
      }
      set_last(joint, source.at(joint, to));
      if (count(joint) == 0) hold(joint, last(joint));
    }
    duration_ += to - from;
    return true;
  }

 private:
  struct Row {
    Point last;
    int count;
  };

  std::unique_ptr<Piece[]> pieces_;
  std::unique_ptr<Row[]> rows_;
  int joints_ = 0;
  int capacity_ = 0;
  double duration_ = 0;
};

}  // namespace detail
}  // namespace cfs45
