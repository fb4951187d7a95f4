// The file of a journal: two opening lines, and then rows that are only ever appended.
#pragma once

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstddef>
#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "meta/core/detail/function_ref.hpp"
#include "meta/core/error.hpp"
#include "meta/io/detail/system_files.hpp"

namespace meta::detail {

class JournalFile {
 public:
  /// Gives `read` each row that the file has. Nothing is changed until all of them have passed; then a last
  /// line without an end, which a crash may leave, is cut off.
  JournalFile(std::filesystem::path path, const std::string& shape, const std::string& headings,
              FunctionRef<void(std::string_view)> read)
      : path_(std::move(path)) {
    const std::string opening = std::string(mark) + "; " + shape + "\n" + headings + "\n";
    const std::string text = contents();
    std::size_t kept = 0;
    if (text.size() >= opening.size() || !opening.starts_with(text)) {
      kept = read_lines(text, opening, read);
    }
    std::error_code error;
    if (kept < text.size()) std::filesystem::resize_file(path_, kept, error);
    if (error) fail("write", error.default_error_condition().value());
    file_ = open_file(path_, "ab");
    if (!file_) fail("write", errno);
    static_cast<void>(std::setvbuf(file_.get(), nullptr, _IONBF, 0));
    if (kept == 0) append(opening);
  }

  /// After one failure every call fails, since a row would be joined to a torn one.
  void append(std::string_view lines) {
    check();
    errno = 0;
    if (std::fwrite(lines.data(), 1, lines.size(), file_.get()) != lines.size())
      failure_ = errno == 0 ? EIO : errno;
    // The system has the rows now. Waiting for the disk as well is worth it once a second.
    const auto now = std::chrono::steady_clock::now();
    if (failure_ == 0 && now - synchronised_ >= std::chrono::seconds(1)) {
      if (!reach_disk(file_.get()) && errno != EINVAL) failure_ = errno;
      synchronised_ = now;
    }
    check();
  }

  void check() const {
    if (failure_ != 0) fail("write", failure_);
  }

 private:
  static constexpr std::string_view mark = "# meta journal version 1";

  [[noreturn]] void fail(const std::string& action, int code) const { fail_on_file(path_, action, code); }

  [[nodiscard]] std::string contents() const {
    std::error_code absent;
    if (!std::filesystem::is_regular_file(path_, absent)) return {};
    const File file = open_file(path_, "rb");
    if (!file) fail("read", errno);
    std::string text;
    std::string block(1U << 16U, '\0');
    while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get()))
      text.append(block, 0, count);
    if (std::ferror(file.get()) != 0) fail("read", errno);
    return text;
  }

  // Returns the length of the whole lines.
  std::size_t read_lines(std::string_view text, std::string_view opening,
                         FunctionRef<void(std::string_view)> read) const {
    const std::string_view first = opening.substr(0, opening.find('\n'));
    const std::string_view second = opening.substr(first.size() + 1, opening.size() - first.size() - 2);
    std::size_t begin = text.starts_with("\xEF\xBB\xBF") ? 3 : 0;
    for (std::size_t number = 1;; ++number) {
      const std::size_t end = text.find('\n', begin);
      if (end == std::string_view::npos && number > 2) return begin;
      // Editors may add carriage returns, and spreadsheets empty cells.
      std::string_view line = text.substr(begin, end - begin);
      line = line.substr(0, line.find_last_not_of("\r,") + 1);
      try {
        if (number == 1) check_first_line(line, first);
        if (number == 2) require(line == second, "the headings must be '" + shortened(second) + "'");
        require(end != std::string_view::npos, "the line has no end");
        if (number > 2 && !line.empty()) read(line);
      } catch (const InputError& error) {
        throw InputError(text_of_path(path_) + ":" + std::to_string(number) + ": " + error.what());
      }
      begin = end + 1;
    }
  }

  static void check_first_line(std::string_view line, std::string_view wanted) {
    require(line.starts_with(mark.substr(0, mark.size() - 1)),
            "this is not a journal, which begins with '" + std::string(mark) + "'");
    require(line.starts_with(wanted.substr(0, mark.size() + 1)),
            "this release reads journals of version 1 only");
    const auto shape = [](std::string_view first) {
      return shortened(first.substr(std::min(first.size(), mark.size() + 2)));
    };
    require(line == wanted, "the journal is of another problem: it has '" + shape(line) +
                                "', and this one '" + shape(wanted) + "'");
  }

  static std::string shortened(std::string_view text) {
    return std::string(text.substr(0, 300)) + (text.size() > 300 ? "..." : "");
  }

  std::filesystem::path path_;
  File file_;
  int failure_ = 0;
  std::chrono::steady_clock::time_point synchronised_ = std::chrono::steady_clock::now();
};

}  // namespace meta::detail
