import { expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { program } from "../../../../test/support/processes.js"
import { needNamespace } from "../../../../test/support/sockets.js"

const meets = (report: { failures: object }, failures: string) =>
  expect(Object.keys(report.failures)).toEqual(expect.arrayContaining(failures.split(" ")))

for (const major of [3, 4]) {
  it(`1,000 call sequences from fast-check ${major} are modelled, and give the kernel's results`, function* (context) {
    needNamespace(context)
    const { loopback } = yield* program("differential", 1000, 1, "loopback", major)
    expect(loopback.sequences).toBe(1000)
    // The sequences get far enough to meet what is hard to model.
    expect(loopback.calls).toBeGreaterThan(20_000)
    meets(
      loopback,
      "EADDRINUSE EAFNOSUPPORT ECONNREFUSED ECONNRESET ENOTCONN EPERM EPIPE Stale Closed WrongState"
    )
  }, 240_000)
}

it("groups, broadcast and zones on two hosts, and paths, give the kernel's results", function* (context) {
  needNamespace(context)
  const { links, paths } = yield* program("differential", 200, 1, "links,paths")
  expect(links.heard).toBeGreaterThan(150)
  expect(links.unmodelled).toBeLessThan(30)
  meets(links, "EACCES EADDRINUSE EADDRNOTAVAIL ECONNREFUSED EINVAL ENETUNREACH ENODEV")
  meets(paths, "EADDRINUSE ECONNREFUSED ENOENT ENOTDIR EPROTOTYPE")
}, 240_000)
