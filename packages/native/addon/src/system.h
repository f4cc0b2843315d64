// What the files in this folder need from a system. `sources.mjs` says which folders supply it for each.
#pragma once

#include <cstdint>

namespace sockstate {

class Environment;
class Exports;
class Reactor;

struct FileId {
  uint64_t device = 0, inode = 0;
};

namespace sys {

// Adds the syscalls and `constants`, as `Addon` in the TypeScript declares them.
void Export(Exports& exports);

// Gives `environment` a reactor, or returns a negated errno. Only a runtime that `has_libuv` may be asked for
// its loop.
int StartReactor(Environment& environment, bool has_libuv);

// Closes without waiting, as its thread ends.
void Abandon(int fd);

// Returns a negated errno unless there is a socket file at `path`. A link is not followed.
int IdentifySocketFile(const char* path, FileId& id);

}  // namespace sys
}  // namespace sockstate
