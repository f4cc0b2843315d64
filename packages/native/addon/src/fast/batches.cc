// sendmmsg(2) and recvmmsg(2).
#include <sys/syscall.h>
#include <unistd.h>

#include "address.h"
#include "control.h"
#include "exports.h"
#include "flags.h"

namespace sockstate {
namespace {

// One row of the plan for each message; `Plan` in the TypeScript has the same slots.
struct Row {
  uint32_t parts, address_offset, address_size, control_offset, control_size;
};
constexpr size_t kRowSize = sizeof(Row) / sizeof(int32_t);

// Each message takes the next `parts` buffers. Addresses and control data lie in `extras`.
Result SendBatch(Environment&, Fd fd, Vectors& parts, Ints plan, Natural count, Bytes extras, int flags) {
  if (count > UIO_MAXIOV) return -EINVAL;
  if (!plan.Window(0, count * kRowSize)) return -EFAULT;
  std::vector<mmsghdr> messages(count);
  size_t used = 0;
  for (int i = 0; i < count; i++) {
    // A copy, since another thread can change a shared array between the check and the use.
    const Row row = reinterpret_cast<const Row*>(plan.data)[i];
    const auto address = extras.Window(row.address_offset, row.address_size);
    const auto control = extras.Window(row.control_offset, row.control_size);
    if (!address || !control || row.parts > parts.vectors.size() - used) return -EFAULT;
    if (!FitsSockaddr(*address)) return -EINVAL;
    msghdr& message = messages[i].msg_hdr;
    message.msg_name = AsSockaddr(*address);
    message.msg_namelen = address->size;
    message.msg_iov = parts.vectors.data() + used;
    message.msg_iovlen = row.parts;
    message.msg_control = control->size == 0 ? nullptr : control->data;
    message.msg_controllen = control->size;
    used += row.parts;
  }
  // Not libc's, which on musl is a loop of single sends.
  return Call([&] { return syscall(SYS_sendmmsg, int{fd}, messages.data(), int{count}, SendFlags(flags)); });
}

// Message i gets slot i of each buffer. Its report is followed by its length.
Result ReceiveBatch(Environment& environment, Fd fd, Natural count, Bytes data, Natural data_slot,
                    Bytes addresses, Bytes control, Natural control_slot, Ints reports) {
  constexpr size_t kAddressSlot = sizeof(sockaddr_storage), kReportSlot = kReportSize + 1;
  const size_t slots = count;
  if (slots > UIO_MAXIOV || static_cast<size_t>(control_slot) > kMaxControl) return -EINVAL;
  if (data.size < slots * data_slot || addresses.size < slots * kAddressSlot ||
      control.size < slots * control_slot || reports.size < slots * kReportSlot) {
    return -EFAULT;
  }
  std::vector<mmsghdr> messages(slots);
  std::vector<iovec> vectors(slots);
  std::vector<uint8_t> landing(slots * control_slot);
  for (size_t i = 0; i < slots; i++) {
    vectors[i] = {data.data + i * data_slot, static_cast<size_t>(data_slot)};
    msghdr& message = messages[i].msg_hdr;
    message.msg_name = addresses.data + i * kAddressSlot;
    message.msg_namelen = kAddressSlot;
    message.msg_iov = &vectors[i];
    message.msg_iovlen = 1;
    message.msg_control = landing.data() + i * control_slot;
    message.msg_controllen = control_slot;
  }
  const Result result = Call([&] { return recvmmsg(fd, messages.data(), count, ReceiveFlags(0), nullptr); });
  for (Result i = 0; i < result; i++) {
    DeliverControl(environment, messages[i].msg_hdr, 0, control.data + i * control_slot);
    Report(messages[i].msg_hdr, reports.data + i * kReportSlot);
    reports.data[i * kReportSlot + kReportSize] = static_cast<int32_t>(messages[i].msg_len);
  }
  return result;
}

}  // namespace

void ExportBatches(Exports& exports) {
  exports.Add<SendBatch>("sendmmsg");
  exports.Add<ReceiveBatch>("recvmmsg");
}

}  // namespace sockstate
