// The prebuilt addons, all cross-compiled on Linux with warnings as errors. None depends on a C++ library.
import { createHash } from "node:crypto"
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs"
import { dirname, join, resolve } from "node:path"
import { filesOf, foldersOf, macros, napiFolder } from "../../packages/native/addon/sources.mjs"
import { run } from "../support/run.mjs"
import { tool } from "../support/tools.mjs"

const addon = resolve("packages/native/addon")
const nodeHeaders = join(dirname(dirname(process.execPath)), "include/node")

// In C++17, libstdc++ leaves the members of std::string, which Napi::Error has, to its shared library.
const flags = [
  ..."-std=c++20 -O2 -Wall -Wextra -Werror -fno-exceptions -fno-rtti -fvisibility=hidden".split(" "),
  ...macros.map((name) => `-D${name}`),
  `-isystem${nodeHeaders}`,
  `-isystem${napiFolder()}`
]

/** Gives the object files. */
const compile = async (build, work, [command, ...args], extra) => {
  if (build !== "win") {
    const env = { CXX: [command, ...args].map((word) => `"${word}"`).join(" ") }
    await run(process.execPath, ["list-constants.mjs", build, join(work, "constants.inc")], {
      cwd: addon,
      env
    })
  }
  const includes = [work, ...foldersOf(build)].map((folder) => `-I${folder}`)
  const objects = []
  for (const file of [...filesOf(build), `src/bare/${extra}.cc`]) {
    objects.push(join(work, `${objects.length}.o`))
    await run(command, [...args, ...flags, ...includes, "-c", file, "-o", objects.at(-1)], { cwd: addon })
  }
  return objects
}

/** It names no C library either, so it takes the one that the runtime has: glibc or musl. */
const linux = (triple, ...more) => ({
  build: async (work, file) => {
    const compiler = [`${triple}-g++`, "-fPIC", "-fstack-protector-strong", "-U_FORTIFY_SOURCE", ...more]
    const objects = await compile("linux", work, compiler, "runtime")
    const linking = "-Wl,-z,relro,-z,now,-Bsymbolic"
    await run(compiler[0], ["-shared", "-nostdlib", "-s", linking, ...objects, "-lgcc", "-o", file])
  }
})

const mac = (processor) => ({
  build: async (work, file) => {
    const [zig, target] = [await tool("zig"), ["-target", `${processor}-macos.11.0`]]
    const objects = await compile("mac", work, [zig, "c++", ...target], "runtime")
    await run(zig, [
      "cc",
      ...target,
      "-shared",
      "-s",
      "-Wl,-undefined,dynamic_lookup",
      // Room for the load command that codesign adds, which it would otherwise write over the code.
      "-Wl,-headerpad,0x1000",
      "-Wl,-install_name,sockstate.node",
      ...objects,
      "-o",
      file
    ])
  }
})

const mingw = "x86_64-w64-mingw32-"

/** It imports Node's functions late, and from whichever program has loaded it. */
const windows = {
  build: async (work, file) => {
    const compiler = [`${mingw}g++-posix`, "-D_WIN32_WINNT=0x0A00", "-DBUILDING_NODE_EXTENSION"]
    const objects = await compile("win", work, compiler, "delay_load")
    const wanted = (await run(`${mingw}nm`, ["--undefined-only", ...objects])).match(
      /(?<= |__imp_)(napi|uv)_\w+/g
    )
    const [list, library] = [join(work, "node.def"), join(work, "node.a")]
    writeFileSync(list, `NAME NODE.EXE\nEXPORTS\n${[...new Set(wanted)].join("\n")}\n`)
    await run(`${mingw}dlltool`, ["-d", list, "-y", library])
    await run(compiler[0], [
      "-shared",
      "-static",
      "-s",
      ...objects,
      library,
      "-lws2_32",
      "-liphlpapi",
      "-o",
      file
    ])
  }
}

/** By `process.platform` and `process.arch`. */
export const targets = {
  "linux-x64": linux("x86_64-linux-gnu"),
  "linux-arm64": linux("aarch64-linux-gnu", "-mno-outline-atomics"),
  "darwin-arm64": mac("aarch64"),
  "darwin-x64": mac("x86_64"),
  "win32-x64": windows
}

const hashOfSources = () => {
  const hash = createHash("sha256")
    .update(process.version + napiFolder())
    .update(readFileSync(import.meta.filename))
  const names = readdirSync(addon, { recursive: true }).filter((name) =>
    /^(src.*\.(cc|h)|[\w-]+\.mjs)$/.test(name)
  )
  for (const name of names.toSorted()) hash.update(name).update(readFileSync(join(addon, name)))
  return hash.digest("hex").slice(0, 16)
}

/** Gives the path of a target's addon, which is built again only if its sources have changed. */
export const prebuild = async (target) => {
  const work = resolve("build", target)
  const [made, file] = [join(work, "sockstate.node"), join(work, `${hashOfSources()}.node`)]
  if (existsSync(file)) return file
  rmSync(work, { recursive: true, force: true })
  mkdirSync(work, { recursive: true })
  await targets[target].build(work, made)
  renameSync(made, file)
  return file
}
