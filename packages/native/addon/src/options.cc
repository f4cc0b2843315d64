// Socket options as bytes.
#include <climits>

#include "exports.h"
#include "headers.h"

namespace sockstate {
namespace {

Result Set(Environment&, Fd fd, int level, int name, Bytes value) {
  if (value.size > INT_MAX) return -EINVAL;
  return Call([&] { return setsockopt(fd, level, name, value.data, value.size); });
}

Result Get(Environment&, Fd fd, int level, int name, Bytes into) {
  if (into.size > INT_MAX) return -EINVAL;
  socklen_t size = into.size;
  const Result result = Call([&] { return getsockopt(fd, level, name, into.data, &size); });
  return result < 0 ? result : size;
}

}  // namespace

void ExportOptions(Exports& exports) {
  exports.Add<Set>("setsockopt");
  exports.Add<Get>("getsockopt");
}

}  // namespace sockstate
