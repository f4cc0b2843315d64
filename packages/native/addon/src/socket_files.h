// The socket files that a thread has made and not yet removed. A terminated worker runs no JavaScript, so
// only the addon can remove them then.
#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

namespace sockstate {

class SocketFiles {
 public:
  // Gives a ticket, or a negated errno. Only a socket file can be owned.
  int Own(std::string path);
  void Disown(size_t ticket);
  // Removes each file, unless another has taken its place.
  void RemoveAll();

 private:
  struct File {
    // Empty in a free slot.
    std::string path;
    dev_t device = 0;
    ino_t inode = 0;
  };

  std::vector<File> files_;
};

}  // namespace sockstate
