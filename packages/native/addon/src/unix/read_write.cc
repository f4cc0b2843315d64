// Reading and writing a descriptor of any kind. Its mode is shared with other holders, so it is left as it
// is, and one that blocks is polled first.
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <climits>

#include "exports.h"
#include "flags.h"
#include "os.h"

namespace sockstate {
namespace {

enum class Way { kDirect, kSocket, kPolled };

Way WayOf(int fd, int unfit_mode) {
  struct stat status;
  if (fstat(fd, &status) < 0 || S_ISREG(status.st_mode) || S_ISBLK(status.st_mode)) return Way::kDirect;
  if (S_ISSOCK(status.st_mode)) return Way::kSocket;
  const int flags = fcntl(fd, F_GETFL);
  // One that is open the other way would never be ready, and the call itself says so.
  return flags & O_NONBLOCK || (flags & O_ACCMODE) == unfit_mode ? Way::kDirect : Way::kPolled;
}

bool IsReady(int fd, short event) {
  pollfd entry{fd, event, 0};
  return Call([&] { return poll(&entry, 1, 0); }) > 0;
}

size_t SizeOf(Bytes bytes) { return std::min<size_t>(bytes.size, INT_MAX); }

Result ReadFile(Environment& environment, Fd fd, Bytes into, bool is_at, Position position) {
  if (!environment.Owns(fd)) return -EBADF;
  if (is_at) return Call([&] { return pread(fd, into.data, SizeOf(into), position.value); });
  const Way way = WayOf(fd, O_WRONLY);
  if (way == Way::kSocket) return Call([&] { return recv(fd, into.data, SizeOf(into), ReceiveFlags(0)); });
  if (way == Way::kPolled && !IsReady(fd, POLLIN)) return -EAGAIN;
  return Call([&] { return read(fd, into.data, SizeOf(into)); });
}

Result WriteFile(Environment& environment, Fd fd, Bytes bytes, bool is_at, Position position) {
  if (!environment.Owns(fd)) return -EBADF;
  const size_t size = SizeOf(bytes);
  if (is_at) return Call([&] { return pwrite(fd, bytes.data, size, position.value); });
  const Way way = WayOf(fd, O_RDONLY);
  if (way == Way::kSocket) return Call([&] { return send(fd, bytes.data, size, SendFlags(0)); });
  if (way == Way::kDirect) return os::Write(fd, bytes.data, size);
  // A pipe that polls writable has room for this much.
  return IsReady(fd, POLLOUT) ? os::Write(fd, bytes.data, std::min<size_t>(size, PIPE_BUF)) : -EAGAIN;
}

}  // namespace

void ExportReadAndWrite(Exports& exports) {
  exports.Add<ReadFile>("read");
  exports.Add<WriteFile>("write");
}

}  // namespace sockstate
