#include "linger.h"

#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <unistd.h>

#include <memory>

#include "headers.h"

namespace sockstate {
namespace {

struct Job {
  int fd;
  int done;
};

void* Run(void* data) {
  const std::unique_ptr<Job> job(static_cast<Job*>(data));
  close(job->fd);
  close(job->done);
  return nullptr;
}

int Spawn(std::unique_ptr<Job> job) {
  // The thread inherits this mask; a signal would cut its wait short.
  sigset_t all, previous;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &previous);
  pthread_t thread;
  const int error = pthread_create(&thread, nullptr, Run, job.get());
  pthread_sigmask(SIG_SETMASK, &previous, nullptr);
  if (error != 0) return error;
  static_cast<void>(job.release());
  pthread_detach(thread);
  return 0;
}

}  // namespace

bool WouldLinger(int fd) {
  linger value{};
  socklen_t size = sizeof value;
  return getsockopt(fd, SOL_SOCKET, SO_LINGER, &value, &size) == 0 && value.l_onoff != 0 &&
         value.l_linger != 0;
}

void StopLingering(int fd) {
  const linger off{};
  setsockopt(fd, SOL_SOCKET, SO_LINGER, &off, sizeof off);
}

int CloseInBackground(int fd) {
  int ends[2];
  int error = pipe2(ends, O_CLOEXEC | O_NONBLOCK) < 0 ? errno : 0;
  if (error == 0) {
    error = Spawn(std::make_unique<Job>(Job{fd, ends[1]}));
    if (error == 0) return ends[0];
    close(ends[0]);
    close(ends[1]);
  }
  StopLingering(fd);
  close(fd);
  return -error;
}

}  // namespace sockstate
