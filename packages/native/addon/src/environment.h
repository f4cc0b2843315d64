// All of the addon's state, once for the main thread and once for each worker.
#pragma once

#include <cstdint>
#include <vector>

#include "reactor.h"
#include "socket_files.h"

namespace sockstate {

class Environment {
 public:
  // The environment deletes itself, and closes what it owns, when Node tears its thread down.
  static Environment* Create(napi_env env);

  // Takes the result of a syscall that makes a descriptor, owns it unless it failed, and returns it.
  int64_t Own(int64_t fd);
  bool Owns(int fd) const;
  // Takes an owned descriptor out of the readiness set and stops owning it.
  void Disown(int fd);
  int Watch(int fd, int interest);

  Reactor reactor;
  SocketFiles files;

 private:
  struct Entry {
    bool owned = false;
    uint8_t interest = 0;
  };

  explicit Environment(napi_env env) : reactor(env) {}
  void CloseAll();

  std::vector<Entry> entries_;
};

}  // namespace sockstate
