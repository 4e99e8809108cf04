#include "study/report.hpp"

#include <fstream>
#include <numeric>
#include <set>
#include <sstream>
#include <stdexcept>
#include <utility>

#include "study/simulate.hpp"

namespace study {
namespace {

constexpr double normal_quantile = 1.959964;  // of a two-sided 95% interval

/// Prints the mean and the half-width of its interval, each left empty if there are too few values.
void print_mean(std::ostream& out, const std::vector<double>& values) {
  const auto count = static_cast<double>(values.size());
  out << ',';
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / std::max(count, 1.0);
  if (count > 0) out << mean;
  out << ',';
  if (count < 2) return;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  // Student's t: exact for one and two degrees of freedom, and from there by a series that is good to 2%.
  const double freedom = count - 1;
  const double series = normal_quantile + (2.3723 + (2.8225 + 2.5558 / freedom) / freedom) / freedom;
  const double quantile = freedom == 1 ? 12.706 : (freedom == 2 ? 4.303 : series);
  out << quantile * std::sqrt(squares / freedom / count);
}

/// Prints a share and the ends of its Wilson interval.
void print_share(std::ostream& out, double hits, double count) {
  const double square = normal_quantile * normal_quantile;
  const double middle = (hits + square / 2) / (count + square);
  const double half = normal_quantile * std::sqrt(hits * (count - hits) / count + square / 4) / (count + square);
  out << ',' << hits / count << ',' << (hits == 0 ? 0 : middle - half) << ',' << std::min(middle + half, 1.0);
}

void write_whole(const std::filesystem::path& path, const std::string& text) {
  const std::filesystem::path partial = path.string() + ".partial";
  std::ofstream out(partial, std::ios::binary);
  out << text;
  out.close();
  if (!out) throw std::runtime_error("cannot write " + partial.string());
  std::filesystem::rename(partial, path);
}

}  // namespace

Report::Report(std::vector<Cell> cells, int runs)
    : cells_(std::move(cells)), totals_(cells_.size(), Totals{std::vector<Measures>(runs), {}, {}}) {}

void Report::add(std::size_t cell, int run, const Outcome& outcome) {
  Totals& totals = totals_[cell];
  totals.runs[run] = outcome.measures;
  for (int bin = 0; bin < Histogram::bins; ++bin) {
    totals.generate.counts[bin] += outcome.generate.counts[bin];
    totals.update.counts[bin] += outcome.update.counts[bin];
  }
}

void Report::write(const std::filesystem::path& folder) const {
  write_whole(folder / "results.csv", results());
  write_whole(folder / "timing.csv", timing());
  write_whole(folder / "example.csv", example());
}

std::string Report::results() const {
  std::ostringstream out;
  out << Cell::columns
      << ",runs,reached,timeout,type1,type2,success,success_low,success_high,adjusted_success,adjusted_success_ci,"
         "time,time_ci,path_length,path_length_ci,jerk_l1,jerk_l1_ci,local_jerk_l1,local_jerk_l1_ci,frechet,"
         "frechet_ci,errors,format\n";
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    const std::vector<Measures>& runs = totals_[cell].runs;
    const auto values = [&](double Measures::*number, std::optional<Ending> ending = std::nullopt) {
      std::vector<double> chosen;
      for (const Measures& run : runs) {
        if (!ending || run.ending == *ending) chosen.push_back(run.*number);
      }
      return chosen;
    };
    out << cells_[cell].csv() << ',' << runs.size();
    for (const Ending ending : {Ending::reached, Ending::timeout, Ending::type1, Ending::type2}) {
      out << ',' << values(&Measures::time, ending).size();
    }
    print_share(out, values(&Measures::time, Ending::reached).size(), runs.size());
    print_mean(out, values(&Measures::adjusted_success));
    for (const auto number : {&Measures::time, &Measures::path_length, &Measures::jerk_l1}) {
      print_mean(out, values(number, Ending::reached));
    }
    for (const auto number : {&Measures::local_jerk_l1, &Measures::frechet}) print_mean(out, values(number));
    const std::vector<double> errors = values(&Measures::errors);
    out << ',' << std::llround(std::accumulate(errors.begin(), errors.end(), 0.0)) << ",1\n";
  }
  return out.str();
}

std::string Report::timing() const {
  std::ostringstream out;
  out << Cell::columns << ",call,low_us,high_us,count\n";
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    const auto print_bins = [&](const char* call, const Histogram& histogram) {
      for (int bin = 0; bin < Histogram::bins; ++bin) {
        if (histogram.counts[bin] == 0) continue;
        out << cells_[cell].csv() << ',' << call << ',' << Histogram::microseconds(bin) << ','
            << Histogram::microseconds(bin + 1) << ',' << histogram.counts[bin] << '\n';
      }
    };
    print_bins("generate", totals_[cell].generate);
    print_bins("update", totals_[cell].update);
  }
  return out.str();
}

/// The paper's example, DRGBT on the planar arm at 50 ms, for the first seed on which every generator arrives.
std::string Report::example() const {
  constexpr int seeds_tried = 20;
  std::set<Generator> generators;
  for (const Cell& cell : cells_) generators.insert(cell.generator);
  std::ostringstream out;
  bool all_arrived = false;
  for (int seed = 0; seed < seeds_tried && !all_arrived; ++seed) {
    out.str("");
    all_arrived = true;
    for (const Generator generator : generators) {
      const Cell cell{Planner::drgbt, Mode::regular, generator, Setting::planar, 50, cells_.front().ladder};
      all_arrived = simulate(cell, seed, &out).measures.ending == Ending::reached && all_arrived;
    }
  }
  return std::string(trace_columns) + '\n' + out.str();
}

}  // namespace study
