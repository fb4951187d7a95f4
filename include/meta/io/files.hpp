// Whole files in and out. A file is replaced atomically, so a crash or a full disk leaves the old one.
#pragma once

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <random>
#include <string>
#include <string_view>
#include <system_error>

#include "meta/io/detail/system_files.hpp"
#include "meta/io/source.hpp"

namespace meta {
namespace detail {

/// Writes and closes; returns the error's code, or 0. With `durable` it waits for the disk.
inline int write_all(File file, std::string_view text, bool durable) {
  if (!file) return errno;
  const bool written = std::fwrite(text.data(), 1, text.size(), file.get()) == text.size() &&
                       std::fflush(file.get()) == 0 && (!durable || reach_disk(file.get()));
  const int code = written ? 0 : errno;
  return std::fclose(file.release()) != 0 && written ? errno : code;
}

}  // namespace detail

namespace io {

/// All bytes of a file. The path "-" is standard input.
inline std::string read_file(const std::filesystem::path& path) {
  const std::string name = detail::text_of_path(path);
  const detail::File opened = path == "-" ? nullptr : detail::open_file(path, "rb");
  if (path != "-" && !opened) detail::fail_on_file(path, "read", errno);
  std::FILE* const file = opened ? opened.get() : detail::binary_input();
  std::string bytes;
  std::error_code unknown;
  const auto size = std::filesystem::file_size(path, unknown);
  const auto check_size = [&](std::uintmax_t count) {
    detail::require(count <= max_file_bytes, name + ": the file is larger than the limit of 4 GB");
  };
  if (!unknown && opened) check_size(size);
  if (!unknown && opened) bytes.reserve(size);
  std::string block(1U << 16U, '\0');
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file)) {
    bytes.append(block, 0, count);
    check_size(bytes.size());
    detail::require(count < 8 || block.compare(0, 8, std::string(8, '\0')) != 0,
                    name + ": this is not a text file");
  }
  if (std::ferror(file) != 0) detail::fail_on_file(path, "read", errno);
  return bytes;
}

/// Devices, pipes and the program's own output are not replaced: what is written goes after what they hold.
inline bool is_stream(const std::filesystem::path& path) {
  std::error_code absent;
  return std::filesystem::is_other(std::filesystem::status(path, absent)) || detail::descriptor_of(path);
}

}  // namespace io

namespace detail {

/// Writes beside `path`, and renames onto it if `commit`. A file that can be written but not replaced, as
/// when it is mounted by itself or its folder is closed, is overwritten.
inline void write_beside(const std::filesystem::path& path, std::string_view text, bool commit) {
  namespace fs = std::filesystem;
  const auto check = [&](int code) {
    if (code != 0) fail_on_file(path, "write", code);
  };
  std::error_code error;
  if (fs::is_directory(path, error)) check(EISDIR);
  if (io::is_stream(path)) return check(commit ? write_all(open_stream(path), text, false) : 0);
  const bool exists = fs::exists(path, error);
  const auto open_old = [&] { return open_file(path, "r+b"); };
  if (exists && !open_old()) check(errno);
  const fs::path target = exists ? fs::canonical(path) : path;
  const fs::path draft = target.parent_path() / (".meta-" + std::to_string(std::random_device()()) + ".tmp");
  int code = write_all(create_file(draft), text, commit);
  if (code == 0 && commit) {
    if (exists) fs::permissions(draft, fs::status(target, error).permissions(), error);
    fs::rename(draft, target, error);
    code = error.default_error_condition().value();
  }
  if (code != 0 || !commit) fs::remove(draft, error);
  const bool pinned = code == EBUSY || code == EXDEV || code == EACCES || code == EPERM || code == EROFS;
  if (!exists || !pinned) return check(code);
  if (!commit) return;
  check(write_all(open_old(), text, true));
  fs::resize_file(target, text.size(), error);
  check(error.default_error_condition().value());
}

}  // namespace detail

/// Throws `InputError` if `path` could not be written; changes nothing.
inline void check_writable(const std::filesystem::path& path) { detail::write_beside(path, "\n", false); }

/// Puts `text` in the file, whole or not at all wherever a file can be replaced.
inline void replace_file(const std::filesystem::path& path, std::string_view text) {
  detail::write_beside(path, text, true);
}

}  // namespace meta
