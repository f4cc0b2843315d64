// Bun's build for musl, on a Debian machine.
import { copyFileSync, realpathSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { run } from "../support/run.mjs"
import { tool } from "../support/tools.mjs"

export const muslLoader = "/lib/ld-musl-x86_64.so.1"

// What Debian's libstdc++, which Bun itself needs, takes from glibc. The addon uses none of it.
const shim = `char __libc_single_threaded;
struct { unsigned words[4]; } __cpu_model;
int __cpu_indicator_init(void) { return 0; }
unsigned arc4random(void) { __builtin_trap(); }
void __strftime_l(void) { __builtin_trap(); }
int __cxa_thread_atexit_impl(void) { return 0; }
int _dl_find_object(void) { return -1; }`

/** Gives the path of a Bun that runs on musl alone. */
export const muslBun = async (folder) => {
  const at = (name) => join(folder, name)
  for (const name of ["libstdc++.so.6", "libgcc_s.so.1"])
    copyFileSync(realpathSync((await run("g++", [`-print-file-name=${name}`])).trim()), at(name))
  await run("patchelf", ["--remove-needed", "ld-linux-x86-64.so.2", at("libstdc++.so.6")])
  writeFileSync(at("shim.c"), shim)
  await run("gcc", ["-shared", "-fPIC", "-nostdlib", "-o", at("shim.so"), at("shim.c")])
  const command = `${muslLoader} --library-path "${folder}" --preload "${at("shim.so")}" "${await tool("bun-musl")}"`
  writeFileSync(at("bun"), `#!/bin/sh\nexec ${command} "$@"\n`, { mode: 0o755 })
  return at("bun")
}
