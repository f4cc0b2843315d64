// With a positive SO_LINGER, close(2) blocks even a non-blocking socket.
#pragma once

namespace sockstate {

bool WouldLinger(int fd);

// Makes close(2) return at once. The kernel still delivers what is queued.
void StopLingering(int fd);

// Closes `fd` on a thread of its own. Returns a descriptor that becomes readable when that has ended,
// or a negated errno after closing `fd` without waiting.
int CloseInBackground(int fd);

}  // namespace sockstate
