// Node-API comes from whichever program loaded the addon, under any name. node-gyp adds a hook of its own for
// this.
#ifdef _WIN32
#include <windows.h>
// After it, as they require.
#include <delayimp.h>
#include <string.h>

static FARPROC WINAPI FindHost(unsigned event, DelayLoadInfo* info) {
  const bool is_host = event == dliNotePreLoadLibrary && _stricmp(info->szDll, "node.exe") == 0;
  return is_host ? reinterpret_cast<FARPROC>(GetModuleHandleW(nullptr)) : nullptr;
}

extern "C" {
PfnDliHook __pfnDliNotifyHook2 = FindHost;
}
#endif
