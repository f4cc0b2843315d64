// The reads, or the writes, of a whole batch of sockets in one call.
#include <algorithm>

#include "exports.h"
#include "flags.h"

namespace sockstate {
namespace {

// Each row of the plan is a descriptor and a length, which its result replaces. The bytes lie end to end.
template <bool kSends>
Result TransferEach(Environment& environment, Ints plan, Natural rows, Bytes bytes) {
  if (!plan.Window(0, 2 * static_cast<size_t>(rows))) return -EFAULT;
  size_t offset = 0;
  int made = 0;
  for (int32_t* row = plan.data; made < rows; row += 2, made++) {
    const auto window = bytes.Window(offset, static_cast<uint32_t>(row[1]));
    if (!window) break;
    const int fd = row[0];
    const auto transfer = [&] {
      return kSends ? send(fd, window->data, window->size, SendFlags(0))
                    : recv(fd, window->data, window->size, ReceiveFlags(0));
    };
    const Result result = environment.Owns(fd) ? Call(transfer) : -EBADF;
    row[1] = static_cast<int32_t>(result);
    offset += kSends ? window->size : std::max<Result>(result, 0);
  }
  return made;
}

}  // namespace

void ExportPhases(Exports& exports) {
  exports.Add<TransferEach<true>>("sendEach");
  exports.Add<TransferEach<false>>("recvEach");
}

}  // namespace sockstate
