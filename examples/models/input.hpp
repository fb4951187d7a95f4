// The arguments and the file of an example model: FILE [SECONDS [SEED]].
#pragma once

#include <charconv>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <fstream>
#include <iostream>
#include <limits>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

/// A vector whose size and indices are `int`s, as a model's are, so that no sign is converted in silence.
template <class T>
struct List : std::vector<T> {
  explicit List(int count = 0, const T& value = T())
      : std::vector<T>(static_cast<std::size_t>(count), value) {}

  [[nodiscard]] int size() const { return static_cast<int>(std::vector<T>::size()); }
  T& operator[](int index) { return this->data()[index]; }
  const T& operator[](int index) const { return this->data()[index]; }
};

using Ints = List<int>;
using Table = List<Ints>;

/// Reads a file word by word or line by line. Its errors name the line.
class Input {
 public:
  static constexpr int any = std::numeric_limits<int>::max();

  Input(int count, char** words) : path_(count > 1 ? words[1] : ""), file_(path_) {
    if (count < 2 || count > 4) throw std::runtime_error("expected the arguments FILE [SECONDS [SEED]]");
    if (!file_) throw std::runtime_error("cannot open " + path_);
    if (count > 2) argument(words[2], "SECONDS", seconds);
    if (count > 3) argument(words[3], "SEED", seed);
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw std::runtime_error(path_ + ", line " + std::to_string(line_number_) + ": " + cause);
  }

  bool line(std::string& text) {
    if (!std::getline(file_, text)) return false;
    ++line_number_;
    std::erase(text, '\r');
    return true;
  }

  std::string word() {
    std::string text;
    while (!(rest_ >> text)) {
      if (!line(text)) fail("the file ends too soon");
      rest_ = std::istringstream(text);
    }
    return text;
  }

  [[nodiscard]] int parse(const std::string& text, int low = 0, int high = any) const {
    int value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size() || value < low || value > high) {
      fail("expected a whole number from " + std::to_string(low) +
           (high < any ? " to " + std::to_string(high) : "") + ", not '" + text + "'");
    }
    return value;
  }

  int number(int low = 0, int high = any) { return parse(word(), low, high); }

  Ints numbers(int count, int low = 0, int high = any) {
    Ints all;
    while (count-- > 0) all.push_back(number(low, high));
    return all;
  }

  Table table(int rows, int columns) {
    Table all;
    while (rows-- > 0) all.push_back(numbers(columns));
    return all;
  }

  /// Refuses a file that holds more than was read.
  void end() {
    std::string text;
    while (!(rest_ >> text)) {
      if (!line(text)) return;
      rest_ = std::istringstream(text);
    }
    fail("expected the end of the file, not '" + text + "'");
  }

  double seconds = 1;
  std::uint64_t seed = 1;

 private:
  static void argument(const std::string& text, const std::string& name, auto& value) {
    std::istringstream stream(text);
    if (text.starts_with('-') || !(stream >> value) || !stream.eof())
      throw std::runtime_error(name + " cannot be '" + text + "'");
  }

  std::string path_;
  std::ifstream file_;
  std::istringstream rest_;
  std::size_t line_number_ = 0;
};

struct Answer {
  std::vector<int> numbers;
  bool feasible;
};

/// Prints the answer's numbers as the last line. The exit status is 1 if they are not feasible, and 2 after
/// an error.
inline int run_example(int count, char** words, Answer (*solve)(Input&)) try {
  Input input(count, words);
  const Answer answer = solve(input);
  for (const int number : answer.numbers) std::cout << number << ' ';
  std::cout << '\n';
  return answer.feasible ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
