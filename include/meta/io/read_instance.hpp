// Reads an instance in any of the formats, which is told from the content and not from the file's name.
#pragma once

#include <filesystem>
#include <string>
#include <utility>

#include "meta/io/detail/solomon.hpp"
#include "meta/io/detail/table_layout.hpp"
#include "meta/io/detail/tsplib.hpp"
#include "meta/io/files.hpp"
#include "meta/io/text.hpp"

namespace meta {
namespace detail {

/// Without folders and extension. A name need not be one that the system could turn into a path.
inline std::string stem_of(const std::string& name) {
  const std::string file = name.substr(name.find_last_of(folder_separators) + 1);
  const std::size_t dot = file.rfind('.');
  return dot == 0 ? file : file.substr(0, dot);
}

inline Instance with_remarks(Instance instance, const Source& source, const std::string& name) {
  if (instance.name().empty()) instance.set_name(stem_of(name));
  instance.set_description(instance.description() + source.unused());
  for (const std::string& warning : source.warnings()) instance.add_warning(warning);
  return instance;
}

}  // namespace detail

/// `name` stands for the file in errors, which are `InputError`s of the form "name:line: cause".
inline Instance parse_instance(std::string bytes, const std::string& name = "input",
                               const ReadOptions& options = {}) {
  const detail::Source source(std::move(bytes), name);
  detail::require_plain(source);
  const bool tsplib = options.format ? options.format == FileFormat::tsplib : detail::is_tsplib(source);
  if (tsplib) return detail::with_remarks(detail::TsplibReader(source, options).read(), source, name);
  if (!options.format && options.columns.empty() && detail::solomon_headings(source) > 0)
    return detail::with_remarks(detail::read_solomon(source), source, name);
  const detail::Table table(source);
  return detail::with_remarks(detail::TableInterpreter(table, options).read(), source, name);
}

/// The path "-" is standard input.
inline Instance read_instance(const std::filesystem::path& path, const ReadOptions& options = {}) {
  return parse_instance(io::read_file(path), path == "-" ? "standard input" : detail::text_of_path(path),
                        options);
}

}  // namespace meta
