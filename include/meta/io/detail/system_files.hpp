// The calls on files that differ between POSIX and Windows. Elsewhere the C library's serve.
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

#include "meta/core/detail/portability.hpp"
#include "meta/core/error.hpp"
#include "meta/core/text.hpp"

#if defined(_WIN32)
#include <fcntl.h>
#include <io.h>
#include <share.h>
#include <sys/stat.h>
#elif defined(METAHEURISTICS_POSIX)
#include <sys/stat.h>
#include <unistd.h>
#endif

namespace meta::detail {

struct FileCloser {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using File = std::unique_ptr<std::FILE, FileCloser>;

#if defined(_WIN32)

inline constexpr const char* folder_separators = "/\\";

/// In UTF-8; `path.string()` may be in a code page that lacks some of its letters.
inline std::string text_of_path(const std::filesystem::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

inline File open_file(const std::filesystem::path& path, std::string_view mode) {
  return File(_wfsopen(path.c_str(), std::wstring(mode.begin(), mode.end()).c_str(), _SH_DENYNO));
}

/// Fails if the file exists. The older of Windows' C libraries has no mode "x".
inline File create_file(const std::filesystem::path& path) {
  int descriptor = -1;
  const int code = _wsopen_s(&descriptor, path.c_str(), _O_WRONLY | _O_CREAT | _O_EXCL | _O_BINARY,
                             _SH_DENYNO, _S_IREAD | _S_IWRITE);
  return File(code == 0 ? _fdopen(descriptor, "wb") : nullptr);
}

/// As text, it would end at the first byte 26.
inline std::FILE* binary_input() {
  static_cast<void>(_setmode(_fileno(stdin), _O_BINARY));
  return stdin;
}

#else

inline constexpr const char* folder_separators = "/";

inline std::string text_of_path(const std::filesystem::path& path) { return path.string(); }

inline File open_file(const std::filesystem::path& path, const char* mode) {
  return File(std::fopen(path.c_str(), mode));
}

inline File create_file(const std::filesystem::path& path) { return open_file(path, "wbx"); }

inline std::FILE* binary_input() { return stdin; }

#endif

[[noreturn]] inline void fail_on_file(const std::filesystem::path& path, const std::string& action,
                                      int code) {
  throw InputError(text_of_path(path) + ": cannot " + action + ": " + std::generic_category().message(code));
}

/// Waits until what was flushed is on the disk.
inline bool reach_disk([[maybe_unused]] std::FILE* file) {
#if defined(_WIN32)
  return _commit(_fileno(file)) == 0;
#elif defined(METAHEURISTICS_POSIX)
  return fsync(fileno(file)) == 0;
#else
  return true;
#endif
}

/// The open descriptor that a path stands for: /dev/fd/3, or any name for what standard output or error goes
/// to. Opening such a path anew, or replacing it, would lose what was written there before.
inline std::optional<int> descriptor_of([[maybe_unused]] const std::filesystem::path& path) {
#if defined(METAHEURISTICS_POSIX)
  struct stat named {};
  if (stat(path.c_str(), &named) != 0) return std::nullopt;
  const bool numbered = path.parent_path() == "/dev/fd" || path.parent_path() == "/proc/self/fd";
  const int own = numbered ? static_cast<int>(parse_real(path.filename().string()).value_or(-1)) : -1;
  for (const int descriptor : {own, STDOUT_FILENO, STDERR_FILENO}) {
    struct stat opened {};
    if (descriptor >= 0 && fstat(descriptor, &opened) == 0 && opened.st_dev == named.st_dev &&
        opened.st_ino == named.st_ino)
      return descriptor;
  }
#endif
  return std::nullopt;
}

inline File open_stream(const std::filesystem::path& path) {
#if defined(METAHEURISTICS_POSIX)
  if (const auto descriptor = descriptor_of(path)) {
    static_cast<void>(std::fflush(nullptr));
    return File(fdopen(dup(*descriptor), "wb"));
  }
#endif
  return open_file(path, "wb");
}

}  // namespace meta::detail
