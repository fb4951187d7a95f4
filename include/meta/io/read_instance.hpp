// Reads an instance in any of the formats, which is told from the content and not from the file's name.
#pragma once

#include <filesystem>
#include <string>
#include <utility>

#include "meta/io/detail/table_layout.hpp"
#include "meta/io/detail/tsplib.hpp"
#include "meta/io/files.hpp"

namespace meta {

/// `name` stands for the file in errors, which are `InputError`s of the form "name:line: cause".
inline Instance parse_instance(std::string bytes, const std::string& name = "input",
                               const ReadOptions& options = {}) {
  const detail::Source source(std::move(bytes), name);
  const bool tsplib = options.format ? options.format == FileFormat::tsplib : detail::is_tsplib(source);
  Instance instance = tsplib ? detail::TsplibReader(source, options).read()
                             : detail::TableInterpreter(source, options).read();
  if (instance.name().empty()) instance.set_name(std::filesystem::path(name).stem().string());
  return instance;
}

/// The path "-" is standard input.
inline Instance read_instance(const std::filesystem::path& path, const ReadOptions& options = {}) {
  return parse_instance(io::read_file(path), path == "-" ? "standard input" : path.string(), options);
}

}  // namespace meta
