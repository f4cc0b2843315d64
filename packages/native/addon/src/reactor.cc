#include "reactor.h"

#include "exports.h"
#include "system.h"

namespace sockstate {

void Listener::Call(napi_value array, int count) const {
  napi_value function = nullptr, argument = nullptr, result = nullptr;
  if (count <= 0 || napi_create_int32(env, count, &argument) != napi_ok) return;
  napi_get_reference_value(env, callback, &function);
  const napi_status status = context == nullptr
                                 ? napi_call_function(env, array, function, 1, &argument, &result)
                                 : napi_make_callback(env, context, array, function, 1, &argument, &result);
  bool is_pending = false;
  if (status != napi_ok) napi_is_exception_pending(env, &is_pending);
  if (is_pending && napi_get_and_clear_last_exception(env, &result) == napi_ok)
    napi_fatal_exception(env, result);
}

void Listener::Release() const {
  if (context != nullptr) napi_async_destroy(env, context);
  napi_delete_reference(env, events);
  napi_delete_reference(env, callback);
}

namespace {

int StartWith(Environment& environment, napi_env env, napi_value events, napi_value callback,
              bool has_libuv) {
  if (environment.reactor != nullptr) return -EALREADY;
  Listener listener;
  listener.env = env;
  napi_value name = nullptr;
  napi_create_reference(env, events, 1, &listener.events);
  napi_create_reference(env, callback, 1, &listener.callback);
  if (has_libuv && napi_create_string_utf8(env, "sockstate", NAPI_AUTO_LENGTH, &name) == napi_ok)
    napi_async_init(env, events, name, &listener.context);
  const int result = sys::StartReactor(environment, listener, has_libuv);
  if (result < 0) listener.Release();
  return result;
}

napi_value Start(napi_env env, napi_callback_info info) {
  size_t count = 3;
  napi_value values[3], result = nullptr;
  void* environment = nullptr;
  Ints events;
  bool has_libuv = false;
  napi_valuetype type = napi_undefined;
  if (napi_get_cb_info(env, info, &count, values, nullptr, &environment) != napi_ok) return nullptr;
  napi_typeof(env, values[1], &type);
  if (Read(env, values[0], events) != nullptr || events.size < 2 || type != napi_function ||
      Read(env, values[2], has_libuv) != nullptr) {
    napi_throw_type_error(env, nullptr,
                          "The arguments must be an Int32Array of two or more, a function and a boolean");
    return nullptr;
  }
  napi_create_int32(
      env, StartWith(*static_cast<Environment*>(environment), env, values[0], values[1], has_libuv), &result);
  return result;
}

Result Watch(Environment& environment, Fd fd, Natural interest) {
  return interest > (kReadable | kWritable) ? -EINVAL : environment.Watch(fd, interest);
}

Result Hold(Environment& environment, bool held) {
  return environment.reactor != nullptr && environment.reactor->Hold(held) ? 0 : -ENOSYS;
}

}  // namespace

void ExportReactor(Exports& exports) {
  exports.Add("start", Start);
  exports.Add<Watch>("watch");
  exports.Add<Hold>("hold");
}

}  // namespace sockstate
