// Zip archives, through libzip: workbooks and KMZ.
#include <zip.h>

#include <memory>

#include "readers.hpp"

namespace command {
namespace {

/// A zip file in memory. What is unpacked counts against one limit, whatever sizes the archive claims.
class Archive {
 public:
  Archive(const std::string& bytes, const Input& input) : input_(input) {
    zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    if (source != nullptr) zip_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
    if (zip_) return;
    zip_source_free(source);
    input.fail("this zip archive or workbook is damaged; it may have been cut short");
  }

  /// The files whose paths end so, in the archive's order.
  [[nodiscard]] std::vector<std::string> find(std::string_view ending) const {
    std::vector<std::string> paths;
    for (zip_int64_t i = 0; i < zip_get_num_entries(zip_.get(), 0); ++i) {
      const char* const path = zip_get_name(zip_.get(), static_cast<zip_uint64_t>(i), 0);
      if (path != nullptr && std::string_view(path).ends_with(ending)) paths.emplace_back(path);
    }
    return paths;
  }

  std::optional<std::string> unpack(const std::string& path) {
    if (zip_name_locate(zip_.get(), path.c_str(), ZIP_FL_NOCASE) < 0) return std::nullopt;
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
        zip_fopen(zip_.get(), path.c_str(), ZIP_FL_NOCASE), zip_fclose);
    if (!file) input_.fail("cannot unpack " + path + ": " + zip_strerror(zip_.get()));
    std::string text;
    std::string block(1U << 16U, '\0');
    while (const zip_int64_t count = zip_fread(file.get(), block.data(), block.size())) {
      if (count < 0) input_.fail("cannot unpack " + path + ": " + zip_file_strerror(file.get()));
      unpacked_ += static_cast<std::size_t>(count);
      if (unpacked_ > max_document_bytes)
        input_.fail("it unpacks to more than the limit of 256 MB; save the table as CSV");
      text.append(block.data(), static_cast<std::size_t>(count));
    }
    return text;
  }

 private:
  const Input& input_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> zip_{nullptr, zip_discard};
  std::size_t unpacked_ = 0;
};

}  // namespace

meta::Instance read_archive(const std::string& bytes, const Input& input) {
  Archive archive(bytes, input);
  if (!archive.find("xl/workbook.xml").empty() || !archive.find("_rels/.rels").empty())
    return read_workbook([&](const std::string& path) { return archive.unpack(path); }, input);
  if (auto paths = archive.find(".kml"); !paths.empty()) {
    meta::Instance instance =
        read_document(archive.unpack(paths.front()).value_or(""), meta::io::Syntax::xml, input);
    paths.erase(paths.begin());
    if (!paths.empty())
      warn_unused(instance, quoted_list(paths), "only the first KML file of an archive is read", input);
    return instance;
  }
  input.fail(!archive.find("content.xml").empty()
                 ? "this is an OpenDocument file; save it as .xlsx or CSV"
                 : "this zip archive is neither an .xlsx workbook nor KMZ; unpack it, or save it as CSV");
}

}  // namespace command
