// The part of libuv that the reactors use. The symbols are weak, so that a runtime without them still loads
// the addon.
#pragma once

#include <uv.h>

#ifndef _WIN32
#pragma weak uv_close
#pragma weak uv_poll_init
#pragma weak uv_poll_init_socket
#pragma weak uv_poll_start
#pragma weak uv_poll_stop
#pragma weak uv_ref
#pragma weak uv_unref
#endif

namespace sockstate {

inline uv_handle_t* AsHandle(uv_poll_t* poll) { return reinterpret_cast<uv_handle_t*>(poll); }

}  // namespace sockstate
