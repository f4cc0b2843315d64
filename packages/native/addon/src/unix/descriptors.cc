// Calls on descriptors of any kind. Only owned ones can be closed, so JavaScript cannot close Node's own.
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "exports.h"
#include "linger.h"
#include "os.h"

namespace sockstate {
namespace {

Result Close(Environment& environment, Fd fd) {
  if (!environment.Owns(fd)) return -EBADF;
  if (WouldLinger(fd)) return -EAGAIN;
  environment.Disown(fd);
  // Never retried: the number is freed even when close(2) is interrupted.
  return close(fd) < 0 && errno != EINTR ? -errno : 0;
}

Result CloseLingering(Environment& environment, Fd fd) {
  if (!environment.Owns(fd)) return -EBADF;
  environment.Disown(fd);
  return environment.Own(CloseInBackground(fd));
}

Result Duplicate(Environment& environment, Fd fd) {
  return environment.Own(Call([&] { return fcntl(fd, F_DUPFD_CLOEXEC, 3); }));
}

Result Adopt(Environment& environment, Fd fd) {
  if (environment.Owns(fd)) return -EEXIST;
  const Result result = Call([&] { return os::Admit(fd); });
  return result < 0 ? result : environment.Own(fd);
}

Result Release(Environment& environment, Fd fd) {
  if (!environment.Owns(fd)) return -EBADF;
  environment.Disown(fd);
  return fd;
}

Result ChangeMode(Environment& environment, Fd fd, Natural mode) {
  if (!environment.Owns(fd)) return -EBADF;
  return Call([&] { return fchmod(fd, mode); });
}

Result SetBlocking(Environment& environment, Fd fd, bool blocking) {
  if (!environment.Owns(fd)) return -EBADF;
  int non_blocking = !blocking;
  return Call([&] { return ioctl(fd, FIONBIO, &non_blocking); });
}

Result Poll(Environment&, Fd fd, Natural events) {
  pollfd entry{fd, static_cast<short>(events), 0};
  const Result result = Call([&] { return poll(&entry, 1, 0); });
  return result < 0 ? result : entry.revents;
}

}  // namespace

void ExportDescriptors(Exports& exports) {
  exports.Add<Close>("close");
  exports.Add<CloseLingering>("closeLingering");
  exports.Add<Duplicate>("dup");
  exports.Add<Adopt>("adopt");
  exports.Add<Release>("release");
  exports.Add<ChangeMode>("fchmod");
  exports.Add<SetBlocking>("setBlocking");
  exports.Add<Poll>("poll");
}

}  // namespace sockstate
