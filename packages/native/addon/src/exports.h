// Turns `Result Function(Environment&, Parameters...)` into a JavaScript function whose arguments are
// checked by their C++ types, so that no function can forget a check.
#pragma once

#include <cerrno>
#include <cstdio>
#include <tuple>
#include <utility>

#include "arguments.h"
#include "environment.h"

namespace sockstate {

// A count or a descriptor, or a negated errno.
using Result = int64_t;

// Makes a syscall, again if a signal interrupts it.
template <typename Syscall>
Result Call(Syscall syscall) {
  for (;;) {
    const Result result = syscall();
    if (result >= 0) return result;
    if (errno != EINTR) return -errno;
  }
}

struct Constant {
  const char* name;
  int64_t value;
};

class Exports {
 public:
  Exports(napi_env env, napi_value target, Environment& environment)
      : env_(env), target_(target), environment_(environment) {}

  template <auto Function>
  void Add(const char* name) {
    Add(name, Callback<Function>);
  }

  void Add(const char* name, napi_callback callback) {
    napi_value function = nullptr;
    napi_create_function(env_, name, NAPI_AUTO_LENGTH, callback, &environment_, &function);
    napi_set_named_property(env_, target_, name, function);
  }

  template <size_t Count>
  void AddConstants(const Constant (&constants)[Count]) {
    napi_value object = nullptr, value = nullptr;
    napi_create_object(env_, &object);
    for (const Constant& constant : constants) {
      napi_create_int64(env_, constant.value, &value);
      napi_set_named_property(env_, object, constant.name, value);
    }
    napi_set_named_property(env_, target_, "constants", object);
  }

 private:
  static bool Admit(napi_env env, size_t index, const char* expected) {
    if (expected == nullptr) return true;
    char message[128];
    snprintf(message, sizeof message, "Argument %zu must be %s", index + 1, expected);
    napi_throw_type_error(env, nullptr, message);
    return false;
  }

  // Any call of Node-API may fail in a worker that is being terminated.
  template <typename... Parameters, size_t... Index>
  static napi_value Invoke(napi_env env, napi_callback_info info,
                           Result (*function)(Environment&, Parameters...), std::index_sequence<Index...>) {
    size_t count = sizeof...(Parameters);
    // One more, since an array cannot be empty.
    [[maybe_unused]] napi_value values[sizeof...(Parameters) + 1];
    void* environment = nullptr;
    if (napi_get_cb_info(env, info, &count, values, nullptr, &environment) != napi_ok) return nullptr;
    [[maybe_unused]] std::tuple<std::decay_t<Parameters>...> arguments;
    if (!(Admit(env, Index, Fetch(env, values[Index], std::get<Index>(arguments))) && ...)) return nullptr;
    if (!(Admit(env, Index, Read(env, values[Index], std::get<Index>(arguments))) && ...)) return nullptr;
    napi_value result = nullptr;
    const Result outcome = function(*static_cast<Environment*>(environment), std::get<Index>(arguments)...);
    // No system transfers more than fits.
    napi_create_int32(env, static_cast<int32_t>(outcome), &result);
    return result;
  }

  template <typename... Parameters>
  static constexpr auto Indices(Result (*)(Environment&, Parameters...)) {
    return std::index_sequence_for<Parameters...>{};
  }

  template <auto Function>
  static napi_value Callback(napi_env env, napi_callback_info info) {
    return Invoke(env, info, Function, Indices(Function));
  }

  napi_env env_;
  napi_value target_;
  Environment& environment_;
};

void ExportEnvironment(Exports& exports);
void ExportFiles(Exports& exports);
void ExportReactor(Exports& exports);

}  // namespace sockstate
