#include "socket_files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>

#include "exports.h"

namespace sockstate {

// lstat(2). glibc has that symbol only from 2.33 on, which is above the prebuilt addon's floor.
static long LinkStatus(const char* path, struct stat* status) {
  return syscall(SYS_newfstatat, AT_FDCWD, path, status, AT_SYMLINK_NOFOLLOW);
}

int SocketFiles::Own(std::string path) {
  struct stat status;
  if (path.find('\0') != std::string::npos) return -EINVAL;
  if (LinkStatus(path.c_str(), &status) < 0) return -errno;
  if (!S_ISSOCK(status.st_mode)) return -ENOTSOCK;
  auto slot = std::find_if(files_.begin(), files_.end(), [](const File& file) { return file.path.empty(); });
  if (slot == files_.end()) slot = files_.emplace(slot);
  *slot = {std::move(path), status.st_dev, status.st_ino};
  return static_cast<int>(slot - files_.begin());
}

void SocketFiles::Disown(size_t ticket) {
  if (ticket < files_.size()) files_[ticket] = {};
}

void SocketFiles::RemoveAll() {
  for (File& file : files_) {
    struct stat status;
    if (LinkStatus(file.path.c_str(), &status) == 0 && S_ISSOCK(status.st_mode) &&
        status.st_dev == file.device && status.st_ino == file.inode) {
      unlink(file.path.c_str());
    }
    file = {};
  }
}

namespace {

Result OwnFile(Environment& environment, Bytes path) {
  return environment.files.Own(std::string(path.data, path.data + path.size));
}

Result DisownFile(Environment& environment, Natural ticket) {
  environment.files.Disown(ticket);
  return 0;
}

Result RemoveFiles(Environment& environment) {
  environment.files.RemoveAll();
  return 0;
}

}  // namespace

void ExportFiles(Exports& exports) {
  exports.Add<OwnFile>("ownFile");
  exports.Add<DisownFile>("disownFile");
  exports.Add<RemoveFiles>("removeFiles");
}

}  // namespace sockstate
