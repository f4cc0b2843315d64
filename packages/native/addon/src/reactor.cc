#include "reactor.h"

#include <unistd.h>

#include "exports.h"
#include "poller.h"

namespace sockstate {

int Reactor::Start(napi_value events, napi_value callback) {
  if (set_ >= 0) return -EALREADY;
  uv_loop_t* loop = nullptr;
  napi_value name = nullptr;
  if (napi_get_uv_event_loop(env_, &loop) != napi_ok ||
      napi_create_string_utf8(env_, "sockstate", NAPI_AUTO_LENGTH, &name) != napi_ok) {
    return -EINVAL;
  }
  const int set = poller::Create();
  if (set < 0) return set;
  if (const int error = uv_poll_init(loop, &poll_, set)) {
    close(set);
    return error;
  }
  set_ = set;
  poll_.data = this;
  napi_create_reference(env_, events, 1, &events_);
  napi_create_reference(env_, callback, 1, &callback_);
  napi_async_init(env_, events, name, &context_);
  Hold(false);
  return uv_poll_start(&poll_, UV_READABLE,
                       [](uv_poll_t* poll, int, int) { static_cast<Reactor*>(poll->data)->Dispatch(); });
}

int Reactor::Watch(int fd, int previous_interest, int interest) {
  return poller::Watch(set_, fd, previous_interest, interest);
}

void Reactor::Unwatch(int fd) { poller::Unwatch(set_, fd); }

void Reactor::Hold(bool held) {
  if (set_ >= 0) (held ? uv_ref : uv_unref)(reinterpret_cast<uv_handle_t*>(&poll_));
}

void Reactor::Stop(std::function<void()> done) {
  if (set_ < 0) return done();
  done_ = std::move(done);
  if (context_ != nullptr) napi_async_destroy(env_, context_);
  napi_delete_reference(env_, events_);
  napi_delete_reference(env_, callback_);
  uv_close(reinterpret_cast<uv_handle_t*>(&poll_), [](uv_handle_t* handle) {
    auto* self = static_cast<Reactor*>(handle->data);
    close(self->set_);
    // Moved out first, since it may delete this object.
    const auto finish = std::move(self->done_);
    finish();
  });
}

void Reactor::Dispatch() {
  Napi::HandleScope scope(env_);
  napi_value events = nullptr, callback = nullptr, argument = nullptr, thrown = nullptr;
  Ints pairs;
  napi_get_reference_value(env_, events_, &events);
  napi_get_reference_value(env_, callback_, &callback);
  // Looked up each time, since JavaScript could have detached or resized the array.
  if (Read(env_, events, pairs) != nullptr || pairs.size < 2) {
    uv_poll_stop(&poll_);
    return;
  }
  const int count = poller::Collect(set_, pairs.data, pairs.size / 2);
  if (count <= 0 || napi_create_int32(env_, count, &argument) != napi_ok) return;
  if (napi_make_callback(env_, context_, events, callback, 1, &argument, nullptr) == napi_ok) return;
  bool pending = false;
  napi_is_exception_pending(env_, &pending);
  if (pending && napi_get_and_clear_last_exception(env_, &thrown) == napi_ok)
    napi_fatal_exception(env_, thrown);
}

namespace {

napi_value Start(napi_env env, napi_callback_info info) {
  size_t count = 2;
  napi_value values[2], result = nullptr;
  void* environment = nullptr;
  Ints events;
  napi_valuetype type = napi_undefined;
  if (napi_get_cb_info(env, info, &count, values, nullptr, &environment) != napi_ok) return nullptr;
  napi_typeof(env, values[1], &type);
  if (Read(env, values[0], events) != nullptr || events.size < 2 || type != napi_function) {
    napi_throw_type_error(env, nullptr, "The arguments must be an Int32Array of two or more and a function");
    return nullptr;
  }
  napi_create_int32(env, static_cast<Environment*>(environment)->reactor.Start(values[0], values[1]),
                    &result);
  return result;
}

Result Watch(Environment& environment, Fd fd, Natural interest) {
  if (interest == 0 || interest > (poller::kReadable | poller::kWritable)) return -EINVAL;
  return environment.Watch(fd, interest);
}

Result Hold(Environment& environment, bool held) {
  environment.reactor.Hold(held);
  return 0;
}

}  // namespace

void ExportReactor(Exports& exports) {
  exports.Add("start", Start);
  exports.Add<Watch>("watch");
  exports.Add<Hold>("hold");
}

}  // namespace sockstate
