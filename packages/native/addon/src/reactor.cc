#include "reactor.h"

#include "exports.h"
#include "system.h"

namespace sockstate {

void Listener::Keep(Napi::Int32Array events, Napi::Function callback, bool is_entered) {
  events_ = Napi::Persistent(events.As<Napi::Object>());
  callback_ = Napi::Persistent(callback);
  events_.SuppressDestruct();
  callback_.SuppressDestruct();
  if (!is_entered) context_.emplace(Env(), "sockstate", events);
}

void Listener::Release() {
  context_.reset();
  events_.Reset();
  callback_.Reset();
}

// FunctionReference's own calls throw a failure again, and end the process unless a terminated worker refuses
// that with the very status that Node gives. Other runtimes need not.
void Listener::Call(Napi::Object array, int count) const {
  if (count <= 0) return;
  const Napi::Env env = Env();
  const napi_value function = callback_.Value(), argument = Napi::Number::New(env, count);
  napi_value result = nullptr;
  const napi_status status = context_
                                 ? napi_make_callback(env, *context_, array, function, 1, &argument, &result)
                                 : napi_call_function(env, array, function, 1, &argument, &result);
  if (status != napi_ok && env.IsExceptionPending() &&
      napi_get_and_clear_last_exception(env, &result) == napi_ok)
    napi_fatal_exception(env, result);
}

namespace {

Napi::Value Start(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  Ints events;
  bool has_libuv = false;
  if (Read(env, info[0], events) != nullptr || events.size < 2 || !info[1].IsFunction() ||
      Read(env, info[2], has_libuv) != nullptr) {
    ThrowTypeError(env, "The arguments must be an Int32Array of two or more, a function and a boolean");
    return {};
  }
  Environment& environment = Environment::Of(env);
  if (environment.reactor != nullptr) return Napi::Number::New(env, -EALREADY);
  environment.listener.Keep(info[0].As<Napi::Int32Array>(), info[1].As<Napi::Function>(), !has_libuv);
  const int result = sys::StartReactor(environment, has_libuv);
  if (result < 0) environment.listener.Release();
  return Napi::Number::New(env, result);
}

Result Watch(Environment& environment, Fd fd, Natural interest) {
  return interest > (kReadable | kWritable) ? -EINVAL : environment.Watch(fd, interest);
}

Result Hold(Environment& environment, bool held) {
  return environment.reactor != nullptr && environment.reactor->Hold(held) ? 0 : -ENOSYS;
}

}  // namespace

void ExportReactor(Exports& exports) {
  exports.AddCallback<Start>("start");
  exports.Add<Watch>("watch");
  exports.Add<Hold>("hold");
}

}  // namespace sockstate
