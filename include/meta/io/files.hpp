// Whole files in and out. A file is replaced atomically, so a crash or a full disk leaves the old one.
#pragma once

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <random>
#include <string>
#include <string_view>
#include <system_error>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

#include "meta/io/source.hpp"

namespace meta {
namespace detail {

struct FileCloser {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using File = std::unique_ptr<std::FILE, FileCloser>;

[[noreturn]] inline void fail_on_file(const std::filesystem::path& path, const std::string& action,
                                      int code) {
  throw InputError(path.string() + ": cannot " + action + ": " + std::generic_category().message(code));
}

/// The path "-" is standard input.
inline std::string read_file(const std::filesystem::path& path) {
  const File opened(path == "-" ? nullptr : std::fopen(path.string().c_str(), "rb"));
  if (path != "-" && !opened) fail_on_file(path, "read", errno);
  std::FILE* const file = opened ? opened.get() : stdin;
  std::string bytes;
  std::error_code unknown;
  const auto size = std::filesystem::file_size(path, unknown);
  const auto check_size = [&](std::uintmax_t count) {
    require(count <= max_file_bytes, path.string() + ": the file is larger than the limit of 4 GB");
  };
  if (!unknown && opened) check_size(size);
  if (!unknown && opened) bytes.reserve(size);
  std::string block(1U << 16U, '\0');
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file)) {
    bytes.append(block, 0, count);
    check_size(bytes.size());
    require(count < 8 || block.compare(0, 8, std::string(8, '\0')) != 0,
            path.string() + ": this is not a text file");
  }
  if (std::ferror(file) != 0) fail_on_file(path, "read", errno);
  return bytes;
}

/// Devices and pipes cannot be replaced by renaming, and are written in place.
inline bool is_stream(const std::filesystem::path& path) {
  std::error_code absent;
  return std::filesystem::is_other(std::filesystem::status(path, absent));
}

/// Writes beside `path`, and renames onto it if `commit`.
inline void write_beside(const std::filesystem::path& path, std::string_view text, bool commit) {
  namespace fs = std::filesystem;
  std::error_code error;
  if (fs::is_directory(path, error)) fail_on_file(path, "write", EISDIR);
  const bool stream = is_stream(path);
  if (stream && !commit) return;
  const bool exists = !stream && fs::exists(path, error);
  if (exists && !File(std::fopen(path.string().c_str(), "r+b"))) fail_on_file(path, "write", errno);
  const fs::path target = exists ? fs::canonical(path) : path;
  const fs::path draft =
      stream ? path : target.parent_path() / (".meta-" + std::to_string(std::random_device()()) + ".tmp");
  File file(std::fopen(draft.string().c_str(), stream ? "wb" : "wbx"));
  if (!file) fail_on_file(path, "write", errno);
  bool written =
      std::fwrite(text.data(), 1, text.size(), file.get()) == text.size() && std::fflush(file.get()) == 0;
#if __has_include(<unistd.h>)
  written = written && (stream || !commit || fsync(fileno(file.get())) == 0);
#endif
  int code = written ? 0 : errno;
  if (std::fclose(file.release()) != 0 && written) code = errno;
  if (!stream && code == 0 && commit) {
    if (exists) fs::permissions(draft, fs::status(target, error).permissions(), error);
    fs::rename(draft, target, error);
    code = error.value();
  }
  if (!stream && (code != 0 || !commit)) fs::remove(draft, error);
  if (code != 0) fail_on_file(path, "write", code);
}

}  // namespace detail

/// Throws `InputError` if `path` could not be written; changes nothing.
inline void check_writable(const std::filesystem::path& path) { detail::write_beside(path, "\n", false); }

/// Puts `text` in the file, whole or not at all.
inline void replace_file(const std::filesystem::path& path, std::string_view text) {
  detail::write_beside(path, text, true);
}

}  // namespace meta
