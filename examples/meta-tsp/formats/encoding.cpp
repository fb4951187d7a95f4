// Legacy encodings, through iconv.
#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <type_traits>

#include "readers.hpp"

namespace command {

std::string transcode(std::string bytes, const std::string& encoding, const Input& input) {
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1)
    input.fail("the encoding '" + encoding + "' is not known; 'iconv -l' lists those that are");
  const std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text;
  std::string block(1U << 16U, '\0');
  char* next = bytes.data();
  // A last call without input lets go of a letter that was waiting for its accent.
  std::size_t left = bytes.size();
  for (bool last = false; !last;) {
    char* out = block.data();
    std::size_t room = block.size();
    last = left == 0;
    const bool stuck =
        iconv(opened, last ? nullptr : &next, &left, &out, &room) == SIZE_MAX && errno != E2BIG;
    text.append(block.data(), out);
    if (stuck) {
      throw meta::InputError(input.name + ":" +
                             std::to_string(1 + std::count(text.begin(), text.end(), '\n')) +
                             ": this is not " + encoding + " text; give another --encoding");
    }
  }
  return text;
}

}  // namespace command
