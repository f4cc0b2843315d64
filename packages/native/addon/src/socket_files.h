// The socket files that a thread has made and not yet removed. A terminated worker runs no JavaScript, so
// only the addon can remove them then.
#pragma once

#include <vector>

#include "arguments.h"
#include "system.h"

namespace sockstate {

class SocketFiles {
 public:
  // Gives a ticket, or a negated errno. Only a socket file can be owned.
  int Own(Bytes path);
  void Disown(size_t ticket);
  // Removes each file, unless another has taken its place.
  void RemoveAll();

 private:
  struct File {
    // With its terminator. Empty in a free slot.
    std::vector<char> path;
    FileId id;
  };

  std::vector<File> files_;
};

}  // namespace sockstate
