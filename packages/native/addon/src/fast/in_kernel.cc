// Moving bytes inside the kernel.
#include <fcntl.h>
#include <sys/sendfile.h>
#include <unistd.h>

#include "exports.h"
#include "flags.h"
#include "sigpipe.h"

namespace sockstate {
namespace {

Result SendFile(Environment& environment, Fd fd, Fd file, Position position, Natural length) {
  if (!environment.Owns(fd)) return -EBADF;
  EnsureNonBlocking(fd);
  off_t offset = position.value;
  return WithoutSigpipe(length, [&] { return sendfile(fd, file, &offset, length); });
}

Result Pipe(Environment& environment, Ints into, Natural size) {
  int ends[2];
  if (into.size < 2) return -EFAULT;
  if (os::Pipe(ends) < 0) return -errno;
  fcntl(ends[1], F_SETPIPE_SZ, static_cast<int>(size));
  for (int index : {0, 1}) into.data[index] = environment.Own(ends[index]);
  return 0;
}

Result Splice(Environment& environment, Fd from, Fd to, Fd read_end, Fd write_end, Bytes spill, Ints report) {
  for (int fd : {from, to, read_end, write_end}) {
    if (!environment.Owns(fd)) return -EBADF;
  }
  if (report.size < 1) return -EFAULT;
  const Result taken =
      Call([&] { return splice(from, nullptr, write_end, nullptr, spill.size, SPLICE_F_NONBLOCK); });
  if (taken <= 0) return taken;
  const Result written =
      WithoutSigpipe(taken, [&] { return splice(read_end, nullptr, to, nullptr, taken, SPLICE_F_NONBLOCK); });
  report.data[0] = written;
  // One read takes all that a pipe holds.
  const Result rest = written < 0 ? taken : taken - written;
  if (rest > 0 && Call([&] { return read(read_end, spill.data, rest); }) != rest) return -EIO;
  return taken;
}

}  // namespace

void ExportInKernel(Exports& exports) {
  exports.Add<SendFile>("sendfile");
  exports.Add<Pipe>("pipe");
  exports.Add<Splice>("splice");
}

}  // namespace sockstate
