#include "environment.h"

#include <memory>

#include "exports.h"
#include "system.h"

namespace sockstate {

Environment* Environment::Create(napi_env env) {
  auto environment = std::make_unique<Environment>();
  const auto teardown = [](void* data) {
    const std::unique_ptr<Environment> self(static_cast<Environment*>(data));
    // First, while the open sockets still pin their files' inodes.
    self->files.RemoveAll();
    for (int fd = 0; (fd = self->NextOwned(fd)) >= 0;) {
      self->Disown(fd);
      sys::Abandon(fd);
    }
    if (self->reactor != nullptr) self->reactor->Stop();
  };
  return napi_add_env_cleanup_hook(env, teardown, environment.get()) == napi_ok ? environment.release()
                                                                                : nullptr;
}

int64_t Environment::Own(int64_t fd) {
  if (fd < 0) return fd;
  if (static_cast<size_t>(fd) >= entries_.size()) entries_.resize(fd + 1);
  entries_[fd] = {true, false};
  return fd;
}

bool Environment::Owns(int fd) const {
  return static_cast<size_t>(fd) < entries_.size() && entries_[fd].owned;
}

int Environment::NextOwned(int fd) const {
  for (; static_cast<size_t>(fd) < entries_.size(); fd++) {
    if (entries_[fd].owned) return fd;
  }
  return -1;
}

void Environment::Disown(int fd) {
  // Closing is not enough: a registration lasts as long as any duplicate of the descriptor.
  if (entries_[fd].watched && reactor != nullptr) reactor->Unwatch(fd);
  entries_[fd] = {};
}

int Environment::Watch(int fd, int interest) {
  if (!Owns(fd)) return -EBADF;
  if (reactor == nullptr) return -EINVAL;
  const int result = reactor->Watch(fd, entries_[fd].watched, interest);
  if (result == 0) entries_[fd].watched = true;
  return result;
}

static Result NextOwned(Environment& environment, Fd from) { return environment.NextOwned(from); }

void ExportEnvironment(Exports& exports) { exports.Add<NextOwned>("nextOwned"); }

}  // namespace sockstate
