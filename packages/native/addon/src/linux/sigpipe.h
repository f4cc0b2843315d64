#pragma once

#include <pthread.h>

#include <csignal>

#include "exports.h"

namespace sockstate {

// For the calls that have no MSG_NOSIGNAL: SIGPIPE is blocked for the call and then taken. Even a call that
// sent some bytes can have raised it.
template <typename Write>
Result WithoutSigpipe(Result length, Write write) {
  sigset_t pipe, previous;
  sigemptyset(&pipe);
  sigaddset(&pipe, SIGPIPE);
  pthread_sigmask(SIG_BLOCK, &pipe, &previous);
  const Result result = Call(write);
  const timespec now{};
  if (result != length) sigtimedwait(&pipe, nullptr, &now);
  pthread_sigmask(SIG_SETMASK, &previous, nullptr);
  return result;
}

}  // namespace sockstate
