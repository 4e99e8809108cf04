#include "csv_table.hpp"

#include <algorithm>
#include <cmath>

#include "cfs45/core/validate.hpp"
#include "text.hpp"

namespace cfs45::detail::csv {
namespace {

/// Coarser digits are taken as round numbers that were typed, and so as good to this.
constexpr double coarsest_rounding = 5e-4;
/// Short numbers take four times the room in memory that they take in a file.
constexpr std::size_t max_table_numbers = 40'000'000;

/// Tells from the longest numbers how a quantity was rounded, be it to a count of decimals or of significant digits.
class DigitCounter {
 public:
  void add(std::string_view number, double value, double scale) {
    int decimals = 0;
    int significant = 0;
    bool after_mark = false;
    std::size_t at = 0;
    for (; at < number.size() && number[at] != 'e' && number[at] != 'E'; ++at) {
      const char c = number[at];
      after_mark = after_mark || c == '.' || c == ',';
      if (c < '0' || c > '9') continue;
      if (after_mark) ++decimals;
      if (c != '0' || significant > 0) ++significant;
    }
    const double exponent = at < number.size() ? parse_number(number.substr(at + 1)).value_or(0) : 0;
    decimals_ = std::max(decimals_, decimals - exponent);
    significant_ = std::max(significant_, significant);
    largest_ = std::max(largest_, std::abs(value));
    scale_ = std::max(scale_, scale);
  }

  double rounding() const {
    if (largest_ == 0) return 0;
    const double last_place = std::max(-decimals_, std::floor(std::log10(largest_)) + 1 - significant_);
    return std::min(0.5 * std::pow(10.0, last_place) * scale_, coarsest_rounding);
  }

 private:
  double decimals_ = 0;
  int significant_ = 0;
  double largest_ = 0;
  double scale_ = 0;
};

class TableReader {
 public:
  TableReader(std::string_view text, const std::string& file, const TableRequest& request)
      : text_(text),
        file_(file),
        request_(request),
        layout_(find_layout(text, file, request.joint_names, request.rows)) {
    table_.joint_names = layout_.joint_names;
    line_.number = layout_.header_line;
    for (Column& column : layout_.columns) {
      if (request.rows == Rows::waypoints && column.quantity != Column::position) column.quantity = Column::unused;
      if (column.quantity == Column::unused) continue;
      settle_unit(column);
      ++widths_[column.quantity];
      needed_cells_ = &column - layout_.columns.data() + 1;
    }
    if (request.rows == Rows::samples && widths_[Column::time] == 0) fail("the header has no time column");
  }

  Table run() {
    Cells cells;
    for (LineReader reader(text_, file_); reader.next(line_);) {
      if (line_.is_comment || line_.number < layout_.first_row_line) continue;
      split_cells(line_.text, layout_.separator, cells);
      add_row(cells);
    }
    for (std::size_t quantity = 0; quantity < digits_.size(); ++quantity) {
      table_.rounding[quantity] = digits_[quantity].rounding();
    }
    return std::move(table_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const { throw FileError(file_, line_.number, cause); }

  std::string describe(const Column& column) const {
    if (column.quantity == Column::time) return "the time";
    const std::array<const char*, 3> quantity{"", "the velocity of ", "the acceleration of "};
    return quantity[column.quantity] + in_quotes(layout_.joint_names[column.joint]);
  }

  void settle_unit(Column& column) {
    using Dimension = Unit::Dimension;
    Unit& unit = column.unit;
    Dimension wanted = Dimension::time;
    if (column.quantity != Column::time) {
      const bool slides =
          request_.prismatic.empty() ? unit.dimension == Dimension::length : request_.prismatic[column.joint];
      wanted = slides ? Dimension::length : Dimension::angle;
    }
    if (unit.dimension == Dimension::unstated) {
      unit = {wanted, wanted == Dimension::angle && request_.degrees ? radians_per_degree : 1};
      table_.radians_assumed = table_.radians_assumed || (wanted == Dimension::angle && !request_.degrees);
    }
    if (unit.dimension != wanted) fail("the unit in the header does not suit " + describe(column));
    if (wanted == Dimension::angle && request_.degrees && unit.scale == 1) {
      fail("degrees were asked for, but the header gives " + describe(column) + " in radians");
    }
  }

  void add_row(const Cells& cells) {
    const std::size_t width = widths_[0] + widths_[1] + widths_[2] + widths_[3];
    if (table_.lines.size() == request_.max_rows) {
      fail("more than the limit of " + std::to_string(request_.max_rows) + " rows");
    }
    if ((table_.lines.size() + 1) * width > max_table_numbers) {
      fail("more than the limit of " + std::to_string(max_table_numbers) + " numbers");
    }
    // Between spaces an empty cell leaves no trace, so a short row cannot be lined up with its columns.
    const std::size_t least = layout_.separator == ' ' ? layout_.columns.size() : needed_cells_;
    if (cells.size() < least || cells.size() > layout_.columns.size()) fail_width(cells);
    for (std::size_t quantity = 0; quantity < widths_.size(); ++quantity) {
      table_.values[quantity].resize(table_.values[quantity].size() + widths_[quantity]);
    }
    for (std::size_t at = 0; at < cells.size(); ++at) {
      const Column& column = layout_.columns[at];
      if (column.quantity == Column::unused) {
        if (layout_.header_line == 0 && !cells[at].empty()) fail_width(cells);
        if (!column.fault_if_number.empty() && is_number(cells[at])) {
          throw FileError(file_, layout_.header_line, column.fault_if_number);
        }
        continue;
      }
      const std::size_t row_start = table_.lines.size() * widths_[column.quantity];
      table_.values[column.quantity][row_start + std::max(column.joint, 0)] = value_of(cells[at], column);
    }
    table_.lines.push_back(line_.number);
  }

  [[noreturn]] void fail_width(const Cells& cells) const {
    if (!is_mostly_numbers(split_cells(line_.text, likeliest_separator(line_.text)))) {
      fail(in_quotes(line_.text) + " is not a row of numbers; start it with # if it is a remark");
    }
    std::string cause = std::to_string(cells.size()) + (cells.size() == 1 ? " value" : " values") + " where " +
                        (layout_.header_line > 0 ? "the header" : "the first row") + " has " +
                        std::to_string(layout_.columns.size());
    if (likeliest_separator(line_.text) != layout_.separator) {
      cause += "; use one separator throughout";
    } else if (cells.size() > layout_.columns.size() && layout_.separator == ',' &&
               line_.text.find('.') == std::string_view::npos) {
      cause += "; separate decimal commas with semicolons";
    }
    fail(cause);
  }

  double value_of(std::string_view cell, const Column& column) {
    if (cell.empty()) fail("no value for " + describe(column));
    const std::string_view number = without_degree_sign(cell);
    if (number.size() != cell.size() && column.unit.scale != radians_per_degree) {
      fail(in_quotes(cell) + " is in degrees; ask for degrees (--degrees), or write (deg) in the header");
    }
    const char mark = number.find(',') != std::string_view::npos ? ',' : '.';
    const std::optional<double> value = parse_number(number, mark);
    if (!value) fail(describe(column) + " is " + in_quotes(cell) + ", which is not a number");
    if (!is_usable(*value)) fail(describe(column) + " is " + in_quotes(cell) + ", which is not finite or beyond 1e30");
    if (number.find(mark) != std::string_view::npos) {
      if (decimal_mark_ != 0 && mark != decimal_mark_) {
        fail(in_quotes(cell) + " has another decimal mark than the numbers before it; use points or commas throughout");
      }
      decimal_mark_ = mark;
    }
    if (request_.rows == Rows::samples) digits_[column.quantity].add(number, *value, column.unit.scale);
    return *value * column.unit.scale;
  }

  std::string_view text_;
  const std::string& file_;
  const TableRequest& request_;
  Layout layout_;
  Table table_;
  Line line_;
  std::array<std::size_t, 4> widths_{};
  std::array<DigitCounter, 4> digits_;
  std::size_t needed_cells_ = 0;
  char decimal_mark_ = 0;
};

}  // namespace

Table read_table(std::string_view text, const std::string& file, const TableRequest& request) {
  return TableReader(text, file, request).run();
}

}  // namespace cfs45::detail::csv
