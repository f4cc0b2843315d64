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

// Napi::TypeError would end the process if an exception were pending, as it is when an array's getter has
// thrown.
inline void ThrowTypeError(Napi::Env env, const char* message) {
  napi_throw_type_error(env, nullptr, message);
}

struct Constant {
  const char* name;
  int64_t value;
};

class Exports {
 public:
  explicit Exports(Napi::Object target) : target_(target) {}

  template <auto Function>
  void Add(const char* name) {
    AddCallback<Callback<Function>>(name);
  }

  // For a function that takes other values than those of arguments.h.
  template <Napi::Function::Callback kCallback>
  void AddCallback(const char* name) {
    target_.Set(name, Napi::Function::New<kCallback>(target_.Env(), name));
  }

  template <size_t Count>
  void AddConstants(const Constant (&constants)[Count]) {
    const Napi::Env env = target_.Env();
    Napi::Object object = Napi::Object::New(env);
    for (const Constant& constant : constants)
      object.Set(constant.name, Napi::Number::New(env, static_cast<double>(constant.value)));
    target_.Set("constants", object);
  }

 private:
  static bool Admit(Napi::Env env, size_t index, const char* expected) {
    if (expected == nullptr) return true;
    char message[128];
    snprintf(message, sizeof message, "Argument %zu must be %s", index + 1, expected);
    ThrowTypeError(env, message);
    return false;
  }

  template <typename... Parameters, size_t... Index>
  static Napi::Value Invoke(const Napi::CallbackInfo& info, Result (*function)(Environment&, Parameters...),
                            std::index_sequence<Index...>) {
    const Napi::Env env = info.Env();
    [[maybe_unused]] std::tuple<std::decay_t<Parameters>...> arguments;
    if (!(Admit(env, Index, Fetch(env, info[Index], std::get<Index>(arguments))) && ...)) return {};
    if (!(Admit(env, Index, Read(env, info[Index], std::get<Index>(arguments))) && ...)) return {};
    // No system transfers more than fits.
    return Napi::Number::New(
        env, static_cast<int32_t>(function(Environment::Of(env), std::get<Index>(arguments)...)));
  }

  template <typename... Parameters>
  static constexpr auto Indices(Result (*)(Environment&, Parameters...)) {
    return std::index_sequence_for<Parameters...>{};
  }

  template <auto Function>
  static Napi::Value Callback(const Napi::CallbackInfo& info) {
    return Invoke(info, Function, Indices(Function));
  }

  Napi::Object target_;
};

void ExportEnvironment(Exports& exports);
void ExportFiles(Exports& exports);
void ExportReactor(Exports& exports);

}  // namespace sockstate
