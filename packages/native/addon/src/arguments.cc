#include "arguments.h"

#include <climits>

// These run for each argument of each syscall, so they use Node-API itself, which checks and reads a value in
// one call. Napi::Value takes two or three, and makes a send 13 ns slower.
namespace sockstate {
namespace {

template <typename Whole>
bool ReadWhole(napi_env env, napi_value value, double min, double max, Whole& out) {
  double number = 0;
  if (napi_get_value_double(env, value, &number) != napi_ok) return false;
  if (!(number >= min && number <= max)) return false;
  out = static_cast<Whole>(number);
  return out == number;
}

template <typename Element>
bool ReadSpan(napi_env env, napi_value value, napi_typedarray_type expected, Span<Element>& out) {
  // Node leaves the type unset for kinds of array that Node-API has no name for.
  napi_typedarray_type type = napi_float64_array;
  void* data = nullptr;
  if (napi_get_typedarray_info(env, value, &type, &out.size, &data, nullptr, nullptr) != napi_ok)
    return false;
  out.data = static_cast<Element*>(data);
  return type == expected;
}

}  // namespace

const char* Read(napi_env env, napi_value value, int& out) {
  return ReadWhole(env, value, INT_MIN, INT_MAX, out) ? nullptr : "a 32-bit integer";
}

const char* Read(napi_env env, napi_value value, Natural& out) {
  return ReadWhole(env, value, 0, INT_MAX, out.value) ? nullptr : "a whole number from 0 to 2147483647";
}

const char* Read(napi_env env, napi_value value, Position& out) {
  return ReadWhole(env, value, 0, 0x1p53 - 1, out.value) ? nullptr : "a safe whole number";
}

const char* Read(napi_env env, napi_value value, bool& out) {
  return napi_get_value_bool(env, value, &out) == napi_ok ? nullptr : "a boolean";
}

const char* Read(napi_env env, napi_value value, Bytes& out) {
  return ReadSpan(env, value, napi_uint8_array, out) ? nullptr : "a Uint8Array";
}

const char* Read(napi_env env, napi_value value, Ints& out) {
  return ReadSpan(env, value, napi_int32_array, out) ? nullptr : "an Int32Array";
}

constexpr char kVectors[] = "an array of at most 1024 Uint8Arrays";

const char* Fetch(napi_env env, napi_value value, Vectors& out) {
  uint32_t length = 0;
  if (napi_get_array_length(env, value, &length) != napi_ok || length > kMaxVectors) return kVectors;
  out.elements.resize(length);
  for (uint32_t i = 0; i < length; i++) {
    if (napi_get_element(env, value, i, &out.elements[i]) != napi_ok) return kVectors;
  }
  return nullptr;
}

const char* Read(napi_env env, napi_value, Vectors& out) {
  out.vectors.reserve(out.elements.size());
  for (const napi_value element : out.elements) {
    Bytes bytes;
    if (Read(env, element, bytes) != nullptr) return kVectors;
    out.vectors.push_back(MakeVector(bytes.data, bytes.size));
  }
  return nullptr;
}

}  // namespace sockstate
