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
static_assert(AF_UNIX == 1 && offsetof(sockaddr_un, sun_path) == 2 && sizeof(sockaddr_un::sun_path) == 108);

// Control messages and C structs are laid out for LP64, on which these hold.
static_assert(sizeof(long) == 8 && alignof(int64_t) == 8, "sockstate needs a 64-bit system");
static_assert(CMSG_LEN(0) == 16 && CMSG_SPACE(1) == 24 && offsetof(cmsghdr, cmsg_level) == 8);

struct Constant {
  const char* name;
  int64_t value;
};

#define CONSTANT(name) {#name, static_cast<int64_t>(name)},
// The TypeScript's struct layouts are tested against these sizes.
#define SIZE(name) {"SIZEOF_" #name, sizeof(struct name)},
const Constant kConstants[] = {
#include "constants.inc"
    SIZE(cmsghdr) SIZE(ip_mreqn) SIZE(ip_mreq_source) SIZE(ipv6_mreq) SIZE(ucred) SIZE(group_source_req)
        SIZE(in_pktinfo) SIZE(in6_pktinfo) SIZE(linger) SIZE(sock_filter) SIZE(timespec)};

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
