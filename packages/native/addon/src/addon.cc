#include "exports.h"

namespace sockstate {

static Napi::Object Initialize(Napi::Env env, Napi::Object target) {
  Environment* environment = Environment::Create(env);
  if (environment == nullptr) return target;
  Exports exports(target, *environment);
  ExportBatches(exports);
  ExportConstants(exports);
  ExportDescriptors(exports);
  ExportFiles(exports);
  ExportMessages(exports);
  ExportOptions(exports);
  ExportReactor(exports);
  ExportSockets(exports);
  ExportTransfers(exports);
  return target;
}

NODE_API_MODULE(sockstate, Initialize)

}  // namespace sockstate
