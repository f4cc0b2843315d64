#include "socket_files.h"

#include <algorithm>
#include <cstdio>

#include "exports.h"

namespace sockstate {

int SocketFiles::Own(Bytes path) {
  File owned{{path.data, path.data + path.size}, {}};
  if (std::count(owned.path.begin(), owned.path.end(), 0) > 0) return -EINVAL;
  owned.path.push_back(0);
  if (const int error = sys::IdentifySocketFile(owned.path.data(), owned.id)) return error;
  auto slot = std::find_if(files_.begin(), files_.end(), [](const File& file) { return file.path.empty(); });
  if (slot == files_.end()) slot = files_.emplace(slot);
  *slot = std::move(owned);
  return static_cast<int>(slot - files_.begin());
}

void SocketFiles::Disown(size_t ticket) {
  if (ticket < files_.size()) files_[ticket] = {};
}

void SocketFiles::RemoveAll() {
  for (File& file : files_) {
    FileId id;
    if (!file.path.empty() && sys::IdentifySocketFile(file.path.data(), id) == 0 &&
        id.device == file.id.device && id.inode == file.id.inode) {
      std::remove(file.path.data());
    }
    file = {};
  }
}

namespace {

Result OwnFile(Environment& environment, Bytes path) { return environment.files.Own(path); }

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
