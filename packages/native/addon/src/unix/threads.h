#pragma once

#include <pthread.h>
#include <signal.h>

namespace sockstate {

// Starts a thread that no signal reaches. Returns zero or an errno.
inline int StartThread(pthread_t& thread, void* (*run)(void*), void* data) {
  sigset_t all, previous;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &previous);
  const int error = pthread_create(&thread, nullptr, run, data);
  pthread_sigmask(SIG_SETMASK, &previous, nullptr);
  return error;
}

}  // namespace sockstate
