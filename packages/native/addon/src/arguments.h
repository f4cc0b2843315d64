// The types that an exported function may take, each with the check that admits a JavaScript value.
#pragma once

#include <napi.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "headers.h"

namespace sockstate {

// A whole number from 0 to INT_MAX: a descriptor, an offset or a length.
struct Natural {
  int value = 0;
  operator int() const { return value; }
};
using Fd = Natural;

// A whole number from 0 to 2^53 - 1: a position in a file.
struct Position {
  int64_t value = 0;
};

// The memory of a typed array. It is valid until JavaScript next runs.
template <typename Element>
struct Span {
  Element* data = nullptr;
  size_t size = 0;

  std::optional<Span> Window(size_t offset, size_t length) const {
    if (offset > size || length > size - offset) return std::nullopt;
    return Span{length == 0 ? data : data + offset, length};
  }
};
using Bytes = Span<uint8_t>;
using Ints = Span<int32_t>;

// Linux's IOV_MAX, and macOS's.
constexpr int kMaxVectors = 1024;

// An array of Uint8Arrays.
struct Vectors {
  std::vector<napi_value> elements;
  std::vector<IoVector> vectors;
};

// Getting an array's element can run JavaScript, which can detach any buffer. So every argument is
// fetched before any is read.
const char* Fetch(napi_env env, napi_value value, Vectors& out);
template <typename Other>
const char* Fetch(napi_env, napi_value, Other&) {
  return nullptr;
}

// Each returns null, or a description of what the value should have been. None runs JavaScript.
const char* Read(napi_env env, napi_value value, int& out);
const char* Read(napi_env env, napi_value value, Natural& out);
const char* Read(napi_env env, napi_value value, Position& out);
const char* Read(napi_env env, napi_value value, bool& out);
const char* Read(napi_env env, napi_value value, Bytes& out);
const char* Read(napi_env env, napi_value value, Ints& out);
const char* Read(napi_env env, napi_value value, Vectors& out);

}  // namespace sockstate
