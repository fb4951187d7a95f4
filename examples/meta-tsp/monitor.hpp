// Follows a search: the live line on a terminal, the curves for the report, and the copy of the best
// routes on disk from which a run can resume.
#pragma once

#include <algorithm>
#include <cstdio>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "console.hpp"
#include "meta/experiment.hpp"
#include "meta/io/text.hpp"
#include "platform.hpp"

namespace command {

/// One line on standard error that is rewritten in place, and wiped at the end. Silent unless on a terminal.
class LiveLine {
 public:
  explicit LiveLine(bool wanted) : shown_(wanted && errors_reach_terminal()) {}
  LiveLine(const LiveLine&) = delete;
  LiveLine& operator=(const LiveLine&) = delete;
  ~LiveLine() { show(""); }

  [[nodiscard]] bool shown() const { return shown_; }

  void show(const std::string& text) const {
    if (shown_) static_cast<void>(std::fprintf(stderr, "\r%s\033[K", text.c_str()));
  }

 private:
  bool shown_;
};

class Monitor {
 public:
  using Progress = meta::Progress<meta::Routes, double>;

  /// `save` may be empty.
  Monitor(const LiveLine& line, double bound, std::function<void(const meta::Routes&)> save)
      : line_(line), bound_(bound), save_(std::move(save)) {}

  void improved(const Progress& progress) {
    trial_.record(process_clock(), cost_ = progress.cost);
    unsaved_ = true;
    tick(progress);
  }

  void tick(const Progress& progress) {
    const double now = process_clock();
    if (now >= next_line_ && !trial_.curve.empty()) {
      using meta::io::rounded_text;
      const std::string gap =
          bound_ > 0 ? "  gap " + rounded_text(std::max(0.0, 100 * (cost_ / bound_ - 1)), 2) + "%" : "";
      line_.show(rounded_text(std::floor(10 * now) / 10, 1) + " s  best " + rounded_text(cost_) + gap);
      next_line_ = now + 0.1;
    }
    if (!save_ || !unsaved_ || now < next_save_) return;
    save_(progress.best());
    unsaved_ = false;
    next_save_ =
        now + std::max(1.0, 30 * (process_clock() - now));  // Saving takes at most a thirtieth of the time.
  }

  /// Notes where the search stands, at times that are evenly spaced on the report's logarithmic axis.
  void sample(const Progress& progress) {
    const double now = process_clock();
    if (now < next_sample_) return;
    if (progress.current) current_.push_back({now, *progress.current});
    if (progress.diversity) diversity_.push_back({now, progress.diversity()});
    next_sample_ =
        now + std::max(now / 100, 100 * (process_clock() - now));  // At most a hundredth of the time.
  }

  [[nodiscard]] const meta::Trial& trial() const { return trial_; }
  [[nodiscard]] const std::vector<meta::CurvePoint>& current() const { return current_; }
  [[nodiscard]] const std::vector<meta::CurvePoint>& diversity() const { return diversity_; }

 private:
  const LiveLine& line_;
  double bound_;
  std::function<void(const meta::Routes&)> save_;
  meta::Trial trial_;
  std::vector<meta::CurvePoint> current_;
  std::vector<meta::CurvePoint> diversity_;
  double next_sample_ = 0;
  double cost_ = 0;
  bool unsaved_ = false;
  double next_line_ = 0;
  double next_save_ = 0.5;
};

}  // namespace command
