// Cancellation: `std::stop_token` and `std::stop_source` under library names.
// libc++ before version 20 lacks both, and gets stand-ins with the members that a run needs.
#pragma once

#include <version>

#if defined(__cpp_lib_jthread)
#include <stop_token>

namespace meta {
/// Tells a run that it should stop.
using StopToken = std::stop_token;
/// Gives out tokens; `request_stop()` may be called from any thread.
using StopSource = std::stop_source;
}  // namespace meta

#else
#include <atomic>
#include <memory>

namespace meta {

class StopToken {
 public:
  [[nodiscard]] bool stop_requested() const noexcept { return flag_ && flag_->load(); }
  [[nodiscard]] bool stop_possible() const noexcept { return flag_ != nullptr; }

 private:
  friend class StopSource;
  std::shared_ptr<std::atomic<bool>> flag_;
};

class StopSource {
 public:
  StopSource() { token_.flag_ = std::make_shared<std::atomic<bool>>(false); }
  [[nodiscard]] StopToken get_token() const noexcept { return token_; }
  [[nodiscard]] bool stop_requested() const noexcept { return token_.stop_requested(); }
  bool request_stop() const noexcept { return !token_.flag_->exchange(true); }

 private:
  StopToken token_;
};

}  // namespace meta
#endif
