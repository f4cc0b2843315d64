#include "linger.h"

#include <unistd.h>

#include <memory>

#include "os.h"
#include "threads.h"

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
  // A signal would cut its wait short.
  pthread_t thread;
  const int error = StartThread(thread, Run, job.get());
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
  int error = os::Pipe(ends) < 0 ? errno : 0;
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
