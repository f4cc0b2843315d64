// Socket options as bytes.
#include <net/if.h>

#include <algorithm>

#include "exports.h"
#include "os.h"

namespace sockstate {
namespace {

constexpr size_t kMaxValue = 1024 * 1024;

Result Set(Environment&, Fd fd, int level, int name, Bytes value) {
  if (value.size > kMaxValue) return -EINVAL;
  return Call([&] { return os::SetOption(fd, level, name, value); });
}

Result Get(Environment&, Fd fd, int level, int name, Bytes into) {
  if (into.size > kMaxValue) return -EINVAL;
  // Private and with room to spare, since some protocols write a whole value whatever the length says.
  std::vector<uint8_t> landing(into.size + 1024);
  std::copy_n(into.data, into.size, landing.data());
  socklen_t size = into.size;
  const Result result = Call([&] { return os::GetOption(fd, level, name, landing.data(), &size); });
  if (result < 0) return result;
  size = std::min<size_t>(size, into.size);
  std::copy_n(landing.data(), size, into.data);
  return size;
}

Result AtMark(Environment&, Fd fd) {
  return Call([&] { return sockatmark(fd); });
}

Result Unacknowledged(Environment&, Fd fd) {
  int count = 0;
  const Result result = Call([&] { return os::Unacknowledged(fd, &count); });
  return result < 0 ? result : count;
}

Result InterfaceIndex(Environment&, Bytes name) {
  char terminated[IF_NAMESIZE] = {};
  if (name.size >= sizeof terminated) return -ENODEV;
  std::copy_n(name.data, name.size, terminated);
  const unsigned index = if_nametoindex(terminated);
  return index == 0 ? Result{-(errno == ENXIO ? ENODEV : errno)} : Result{index};
}

}  // namespace

void ExportOptions(Exports& exports) {
  exports.Add<Set>("setsockopt");
  exports.Add<Get>("getsockopt");
  exports.Add<AtMark>("sockatmark");
  exports.Add<Unacknowledged>("unacknowledged");
  exports.Add<InterfaceIndex>("interfaceIndex");
}

}  // namespace sockstate
