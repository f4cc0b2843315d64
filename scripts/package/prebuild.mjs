// Prebuilt addons that load on an older glibc than the toolchain's own.
import { mkdirSync, writeFileSync } from "node:fs"
import { dirname, resolve } from "node:path"
import { buildVariant } from "./addon.mjs"
import { run } from "./run.mjs"

/** For each `process.arch`, the prefix of its tools and its first glibc. */
export const targets = {
  x64: { prefix: "x86_64-linux-gnu-", firstVersion: "GLIBC_2.2.5" },
  arm64: { prefix: "aarch64-linux-gnu-", firstVersion: "GLIBC_2.17" }
}

// The newest symbol versions allowed: those of glibc 2.28 and GCC 8, which is also Node's own floor.
const floors = { GLIBC: "2.28", GLIBCXX: "3.4.25", CXXABI: "1.3.11", GCC: "7.0.0" }

// glibc 2.34 moved these into libc under new versions. Linked against a stand-in for the old libpthread, the addon
// asks for the first versions, which every later glibc keeps.
const moved = ["pthread_create", "pthread_detach", "pthread_sigmask"]

const oldPthread = async (arch, { firstVersion, prefix }) => {
  const stem = resolve("build", `pthread-${arch}`)
  mkdirSync(dirname(stem), { recursive: true })
  writeFileSync(`${stem}.c`, moved.map((name) => `void ${name}(void) {}\n`).join(""))
  writeFileSync(`${stem}.map`, `${firstVersion} { global: pthread_*; };\n`)
  const linking = `-Wl,-soname,libpthread.so.0,--version-script,${stem}.map`
  await run(`${prefix}gcc`, ["-shared", "-fPIC", "-nostdlib", linking, "-o", `${stem}.so`, `${stem}.c`])
  return `${stem}.so`
}

const assertFloors = async (file, { prefix }) => {
  const symbols = await run(`${prefix}readelf`, ["--dyn-syms", "--wide", file])
  const needs = [...symbols.matchAll(/ UND \w+@([A-Z]+)_(\S+)/g)]
  const tooNew = needs.filter(
    ([, library, version]) => version.localeCompare(floors[library] ?? "", "en", { numeric: true }) > 0
  )
  if (needs.length === 0) throw new Error(`readelf listed no versioned symbol in ${file}`)
  if (tooNew.length > 0)
    throw new Error(`${file} needs symbols that are too new:${tooNew.map(([line]) => line)}`)
}

export const prebuild = async (arch, file) => {
  const target = targets[arch]
  const [CC, CXX] = ["gcc", "g++"].map((tool) => target.prefix + tool)
  const LDFLAGS = `-Wl,-z,relro,-z,now,--no-as-needed "${await oldPthread(arch, target)}" -Wl,--as-needed`
  const env = { CC, CXX, LINK: CXX, LDFLAGS, CXXFLAGS: "-fstack-protector-strong" }
  const built = await buildVariant(`linux-${arch}`, env, `--arch=${arch}`)
  mkdirSync(dirname(file), { recursive: true })
  await run(`${target.prefix}strip`, ["-o", file, built])
  await assertFloors(file, target)
}
