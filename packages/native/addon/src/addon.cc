#include "exports.h"
#include "system.h"

static Napi::Object Initialize(Napi::Env env, Napi::Object exports) {
  using namespace sockstate;
  if (!Environment::Create(env)) return exports;
  Exports target(exports);
  ExportEnvironment(target);
  ExportFiles(target);
  ExportReactor(target);
  sys::Export(target);
  return exports;
}

NODE_API_MODULE(sockstate, Initialize)
