// All of the addon's state, once for the main thread and once for each worker.
#pragma once

#include <cstdint>
#include <vector>

#include "reactor.h"
#include "socket_files.h"

namespace sockstate {

class Environment {
 public:
  // Makes the instance data of `env`. It deletes itself, and closes what it owns, when the runtime tears its
  // thread down.
  static bool Create(Napi::Env env);
  static Environment& Of(Napi::Env env) { return *env.GetInstanceData<Environment>(); }

  // Takes the result of a syscall that makes a descriptor, owns it unless it failed, and returns it.
  int64_t Own(int64_t fd);
  bool Owns(int fd) const;
  // The lowest owned descriptor from `fd` on, or -1.
  int NextOwned(int fd) const;
  // Stops watching an owned descriptor, and owning it.
  void Disown(int fd);
  int Watch(int fd, int interest);

  // Null until it is started, and once it has stopped.
  Reactor* reactor = nullptr;
  Listener listener;
  SocketFiles files;

 private:
  struct Entry {
    bool owned = false;
    bool watched = false;
  };

  std::vector<Entry> entries_;
};

}  // namespace sockstate
