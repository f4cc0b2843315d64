#include "system.h"

#include <dlfcn.h>
#include <unistd.h>

#include "linger.h"
#include "os.h"

namespace sockstate {

void ExportConstants(Exports& exports);
void ExportDescriptors(Exports& exports);
void ExportReadAndWrite(Exports& exports);
void ExportMessages(Exports& exports);
void ExportOptions(Exports& exports);
void ExportSockets(Exports& exports);
void ExportTransfers(Exports& exports);

void sys::Export(Exports& exports) {
  // A lingering close may outlive the worker that loaded the addon, so this code must stay mapped.
  Dl_info self;
  if (dladdr(reinterpret_cast<void*>(Export), &self) != 0)
    dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
  ExportConstants(exports);
  ExportDescriptors(exports);
  ExportReadAndWrite(exports);
  ExportMessages(exports);
  ExportOptions(exports);
  ExportSockets(exports);
  ExportTransfers(exports);
  os::ExportCalls(exports);
}

void sys::Abandon(int fd) {
  if (WouldLinger(fd)) StopLingering(fd);
  close(fd);
}

int sys::IdentifySocketFile(const char* path, FileId& id) {
  struct stat status;
  if (os::LinkStatus(path, &status) < 0) return -errno;
  id = {static_cast<uint64_t>(status.st_dev), status.st_ino};
  return S_ISSOCK(status.st_mode) ? 0 : -ENOTSOCK;
}

}  // namespace sockstate
