// Lists the names of the socket constants that a Unix system's headers define; the compiler supplies the values.
// So a new option needs no change to the C++. Usage: list-constants.mjs linux|mac OUTPUT
import { execSync } from "node:child_process"
import { writeFileSync } from "node:fs"

const [system, output] = process.argv.slice(2)

// glibc defines the first in terms of a name that it no longer has, and the second is no errno.
const unfit = ["SCM_SRCRT", "ELAST"]

const macros = (source, pattern) =>
  execSync(`${process.env.CXX || "c++"} -D__APPLE_USE_RFC_3542 -I. -x c++ -dM -E -`, {
    input: source,
    encoding: "utf8"
  })
    .split("\n")
    .flatMap((line) => /^#define (\w+) \S/.exec(line)?.[1] ?? [])
    .filter((name) => pattern.test(name) && !unfit.includes(name))
    .toSorted()

const constants = macros(
  `#include "src/${system === "mac" ? "darwin" : "linux"}/headers.h"`,
  /^(AF|SOCK|SOL|SO|SCM|MSG|SHUT|IPPROTO|IP|IPV6|MCAST|TCP|UDP|LOCAL)_[A-Z0-9_]+$|^(SOMAXCONN|IP6T_SO_ORIGINAL_DST|POLL[A-Z]+)$/
)
const errors = macros("#include <errno.h>", /^E[A-Z0-9]+$/)

writeFileSync(output, [...constants, ...errors].map((name) => `CONSTANT(${name})\n`).join(""))
