#include "environment.h"

#include <memory>

#include "exports.h"
#include "system.h"

namespace sockstate {

// The cleanup hook deletes it instead, since runtimes differ in when they finalize instance data.
static void LeaveToHook(Napi::Env, Environment*) {}

bool Environment::Create(Napi::Env env) {
  auto environment = std::make_unique<Environment>();
  const auto teardown = [](Environment* data) {
    const std::unique_ptr<Environment> self(data);
    // First, while the open sockets still pin their files' inodes.
    self->files.RemoveAll();
    for (int fd = 0; (fd = self->NextOwned(fd)) >= 0;) {
      self->Disown(fd);
      sys::Abandon(fd);
    }
    if (self->reactor != nullptr) self->reactor->Stop();
  };
  if (env.AddCleanupHook(teardown, environment.get()).IsEmpty()) return false;
  env.SetInstanceData<Environment, LeaveToHook>(environment.release());
  return true;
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
