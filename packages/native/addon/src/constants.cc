// The values of the headers' constants, and the struct layouts that the TypeScript relies on.
#include <cstddef>

#include "exports.h"
#include "headers.h"

namespace sockstate {
namespace {

// The address package runs without the addon, so it has these layouts written out.
static_assert(AF_INET == 2 && sizeof(sa_family_t) == 2 && offsetof(sockaddr, sa_family) == 0);
static_assert(sizeof(sockaddr_in) == 16 && offsetof(sockaddr_in, sin_port) == 2 &&
              offsetof(sockaddr_in, sin_addr) == 4);
static_assert(AF_INET6 == 10 && sizeof(sockaddr_in6) == 28 && offsetof(sockaddr_in6, sin6_flowinfo) == 4 &&
              offsetof(sockaddr_in6, sin6_addr) == 8 && offsetof(sockaddr_in6, sin6_scope_id) == 24);
static_assert(sizeof(sockaddr_storage) == 128 && sizeof(int) == 4);
static_assert(sizeof(ip_mreq) == 8 && sizeof(ipv6_mreq) == 20);

struct Constant {
  const char* name;
  int64_t value;
};

#define CONSTANT(name) {#name, static_cast<int64_t>(name)},
const Constant kConstants[] = {
#include "constants.inc"
};

}  // namespace

void ExportConstants(Exports& exports) {
  const napi_env env = exports.target().Env();
  napi_value constants = nullptr, value = nullptr;
  napi_create_object(env, &constants);
  for (const Constant& constant : kConstants) {
    napi_create_int64(env, constant.value, &value);
    napi_set_named_property(env, constants, constant.name, value);
  }
  napi_set_named_property(env, exports.target(), "constants", constants);
}

}  // namespace sockstate
