// Solutions as bytes, for sending between processes of one program on machines of one kind.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "meta/core/error.hpp"

namespace meta {

/// What a `Serialiser` appends to.
using Bytes = std::vector<std::byte>;

/// The customisation point. Specialise it for a solution type of your own, with
///   static void write(const T& value, Bytes& bytes);      // appends
///   static T read(std::span<const std::byte>& bytes);     // consumes from the front
/// Trivially copyable types, and vectors, strings and Eigen vectors of serialisable types, are provided.
template <class T>
struct Serialiser;

/// A type for which `Serialiser` is specialised, so that it can travel between MPI ranks.
template <class T>
concept Serialisable = requires(const T& value, Bytes& out, std::span<const std::byte>& in) {
  Serialiser<T>::write(value, out);
  { Serialiser<T>::read(in) } -> std::same_as<T>;
};

template <class T>
  requires std::is_trivially_copyable_v<T> && (!std::is_pointer_v<T>)
struct Serialiser<T> {
  static void write(const T& value, Bytes& bytes) {
    bytes.resize(bytes.size() + sizeof(T));
    std::memcpy(bytes.data() + bytes.size() - sizeof(T), &value, sizeof(T));
  }

  static T read(std::span<const std::byte>& bytes) {
    detail::require(bytes.size() >= sizeof(T), "a serialised value is cut short");
    T value;
    std::memcpy(&value, bytes.data(), sizeof(T));
    bytes = bytes.subspan(sizeof(T));
    return value;
  }
};

template <class T>
  requires(!std::is_trivially_copyable_v<T>) && Serialisable<typename T::value_type> &&
          requires(T& items) { items.resize(items.size()); }
struct Serialiser<T> {
  using Item = typename T::value_type;

  static void write(const T& items, Bytes& bytes) {
    Serialiser<std::uint64_t>::write(static_cast<std::uint64_t>(items.size()), bytes);
    for (const Item& item : items) Serialiser<Item>::write(item, bytes);
  }

  static T read(std::span<const std::byte>& bytes) {
    const std::uint64_t count = Serialiser<std::uint64_t>::read(bytes);
    detail::require(count <= bytes.size(), "a serialised sequence is cut short");
    T items;
    items.resize(static_cast<decltype(items.size())>(count));
    for (auto&& item : items) item = Serialiser<Item>::read(bytes);
    return items;
  }
};

namespace detail {

template <Serialisable... Values>
Bytes packed(const Values&... values) {
  Bytes bytes;
  (Serialiser<Values>::write(values, bytes), ...);
  return bytes;
}

template <Serialisable... Values>
void unpack(std::span<const std::byte>& bytes, Values&... values) {
  ((values = Serialiser<Values>::read(bytes)), ...);
}

}  // namespace detail
}  // namespace meta
