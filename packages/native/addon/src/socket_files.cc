#include "socket_files.h"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

#include "exports.h"

namespace sockstate {

int SocketFiles::Own(std::string path) {
  struct stat status;
  if (path.find('\0') != std::string::npos) return -EINVAL;
  if (lstat(path.c_str(), &status) < 0) return -errno;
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
    if (lstat(file.path.c_str(), &status) == 0 && S_ISSOCK(status.st_mode) && status.st_dev == file.device &&
        status.st_ino == file.inode) {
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
