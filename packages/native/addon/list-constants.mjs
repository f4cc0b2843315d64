// Lists the names of the socket constants that the system headers define; the compiler supplies the values.
// So a new option needs no change to the C++.
import { execSync } from "node:child_process"
import { writeFileSync } from "node:fs"

const macros = (source, pattern) =>
  execSync(`${process.env.CXX || "c++"} -x c++ -dM -E -`, { input: source, encoding: "utf8" })
    .split("\n")
    .flatMap((line) => /^#define (\w+) \S/.exec(line)?.[1] ?? [])
    // glibc defines SCM_SRCRT in terms of a name that it no longer has.
    .filter((name) => pattern.test(name) && name !== "SCM_SRCRT")
    .toSorted()

const constants = macros(
  `#include "src/headers.h"`,
  /^(AF|SOCK|SOL|SO|SCM|MSG|SHUT|IPPROTO|IP|IPV6|MCAST|TCP|UDP)_[A-Z0-9_]+$|^(SOMAXCONN|IP6T_SO_ORIGINAL_DST|POLL[A-Z]+)$/
)
const errors = macros("#include <errno.h>", /^E[A-Z0-9]+$/)

writeFileSync(process.argv[2], [...constants, ...errors].map((name) => `CONSTANT(${name})\n`).join(""))
