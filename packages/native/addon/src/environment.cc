#include "environment.h"

#include <unistd.h>

#include <cerrno>
#include <memory>

#include "linger.h"

namespace sockstate {

Environment* Environment::Create(napi_env env) {
  std::unique_ptr<Environment> environment(new Environment(env));
  const auto teardown = [](napi_async_cleanup_hook_handle hook, void* data) {
    auto* self = static_cast<Environment*>(data);
    // First, while the open sockets still pin their files' inodes.
    self->files.RemoveAll();
    self->CloseAll();
    self->reactor.Stop([hook, self] {
      const std::unique_ptr<Environment> finished(self);
      napi_remove_async_cleanup_hook(hook);
    });
  };
  if (napi_add_async_cleanup_hook(env, teardown, environment.get(), nullptr) != napi_ok) return nullptr;
  return environment.release();
}

int64_t Environment::Own(int64_t fd) {
  if (fd < 0) return fd;
  if (static_cast<size_t>(fd) >= entries_.size()) entries_.resize(fd + 1);
  entries_[fd] = {true, 0};
  return fd;
}

bool Environment::Owns(int fd) const {
  return static_cast<size_t>(fd) < entries_.size() && entries_[fd].owned;
}

void Environment::Disown(int fd) {
  // Closing is not enough: a registration lasts as long as any duplicate of the descriptor.
  if (entries_[fd].interest != 0) reactor.Unwatch(fd);
  entries_[fd] = {};
}

int Environment::Watch(int fd, int interest) {
  if (!Owns(fd)) return -EBADF;
  const int result = reactor.Watch(fd, entries_[fd].interest, interest);
  if (result == 0) entries_[fd].interest = static_cast<uint8_t>(interest);
  return result;
}

void Environment::CloseAll() {
  for (int fd = 0; static_cast<size_t>(fd) < entries_.size(); fd++) {
    if (!Owns(fd)) continue;
    Disown(fd);
    if (WouldLinger(fd)) StopLingering(fd);
    close(fd);
  }
}

}  // namespace sockstate
