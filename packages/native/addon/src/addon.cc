#include "exports.h"
#include "system.h"

NAPI_MODULE_INIT() {
  using namespace sockstate;
  Environment* environment = Environment::Create(env);
  if (environment == nullptr) return exports;
  Exports target(env, exports, *environment);
  ExportEnvironment(target);
  ExportFiles(target);
  ExportReactor(target);
  sys::Export(target);
  return exports;
}
