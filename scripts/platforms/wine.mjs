// Windows' own Node under Wine, in a network namespace and a prefix of its own.
import { readFileSync, writeFileSync } from "node:fs"
import { join, resolve } from "node:path"
import { run } from "../support/run.mjs"
import { tool } from "../support/tools.mjs"

// Rollup's addon wants this function, which Wine 8 lacks.
const processPrng = `unsigned char __stdcall SystemFunction036(void*, unsigned long);
__declspec(dllexport) int __stdcall ProcessPrng(void* data, unsigned long long size) { return SystemFunction036(data, size); }`

// Wine cannot give a Windows program a pipe to write to. Its server must end before the namespace does.
const script = `log=$1; shift; "$@" </dev/null >"$log" 2>&1; status=$?; wineserver -k; wineserver -w; exit $status`

/** Makes a prefix in `folder`, and gives a way to run Node there and get its output. */
export const startWine = async (folder) => {
  const nowhere = `unix:path=${join(folder, "no-bus")}`
  const base = {
    WINEPREFIX: join(folder, "prefix"),
    WINEDEBUG: "-all",
    WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=",
    DISPLAY: "",
    DBUS_SESSION_BUS_ADDRESS: nowhere,
    DBUS_SYSTEM_BUS_ADDRESS: nowhere,
    // Windows has none of the tools that some tests need, so those may skip.
    CI: "",
    NO_COLOR: "1"
  }
  const [log, inNamespace] = [join(folder, "output"), resolve("scripts/in-namespace.sh")]
  const wine = async (args, { cwd, env } = {}) => {
    // Where no namespace can be made, that script would run the command without one.
    const guarded = `test -n "$SOCKSTATE_NAMESPACE" || exit 9; ${script}`
    const command = [inNamespace, "sh", "-c", guarded, "sh", log, "wine", ...args]
    writeFileSync(log, "Wine needs a network namespace.")
    const failure = await run("sh", command, { cwd, env: { ...base, ...env } }).then(() => {}, String)
    const output = readFileSync(log, "utf8")
    if (failure !== undefined) throw new Error(`wine ${args.join(" ")} failed:\n${output}`)
    return output
  }
  await wine(["winecfg", "-v", "win10"])
  const [source, library] = [join(folder, "prng.c"), "prefix/drive_c/windows/system32/bcryptprimitives.dll"]
  writeFileSync(source, processPrng)
  await run("x86_64-w64-mingw32-gcc-posix", ["-shared", "-o", join(folder, library), source, "-ladvapi32"])
  const node = await tool("node-windows")
  return (args, options) => wine([node, ...args], options)
}
