// The values of the constants that the system's headers define.
#include "exports.h"
#include "headers.h"

namespace sockstate {

#define CONSTANT(name) {#name, static_cast<int64_t>(name)},
#define SIZE(name) {"SIZEOF_" #name, sizeof(struct name)},
static const Constant kConstants[] = {
#include "constants.inc"
    SOCKSTATE_SIZES};

void ExportConstants(Exports& exports) { exports.AddConstants(kConstants); }

}  // namespace sockstate
