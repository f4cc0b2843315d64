import { Effect, Equal, Exit } from "effect"
import fc from "fast-check"
import { Addr, type AddressError } from "sockstate/addr"
import { describe, expect, it } from "vitest"
import * as arbitraries from "../../src/schemas/arbitraries.js"

const run = Effect.runSync
const seeded = { seed: 108, numRuns: 3000 }
const bytes = (text: string) => Uint8Array.from(Buffer.from(text, "latin1"))

/** The variant and its exact bytes, or the problem. */
const outcome = (made: Effect.Effect<Addr.Addr, AddressError>) =>
  run(
    Effect.match(made, {
      onFailure: ({ problem }) => `error: ${problem}`,
      onSuccess: (address: any) =>
        `${address._tag} ${Buffer.from(address.path ?? address.name ?? []).toString("latin1")}`
    })
  )

const refused = (words: string) => expect.stringMatching(new RegExp(`^error: .*${words}`))

describe("text", () => {
  it.each([
    ["/run/a.sock", "UnixPath /run/a.sock"],
    ["./@path", "UnixPath ./@path"],
    ["../a", "UnixPath ../a"],
    ["@abstract", "UnixAbstract abstract"],
    ["\0abstract", "UnixAbstract abstract"],
    ["@someone@", "UnixAbstract someone@"],
    ["unix:/a/b", "UnixPath /a/b"],
    ["unix:///a/b", "UnixPath /a/b"],
    ["unix://a", "UnixPath a"],
    ["unix:1.2.3.4:5", "UnixPath 1.2.3.4:5"],
    ["unix:@name", "UnixAbstract name"],
    ["unix:\0name", "UnixAbstract name"],
    ["unix:", "UnixUnnamed "],
    ["unix-escaped:%40file", "UnixPath @file"],
    ["unix-escaped:@a%00%FF", "UnixAbstract a\0\xff"],
    ["unix:@name\0", refused("loose mode")],
    ["@", refused("loose mode")],
    ["/a\0b", refused("cannot contain NUL")],
    ["/\ud800", refused("lone surrogate")],
    ["unix-escaped:%4", refused("%XX")]
  ])("%j gives %j", (text, expected) => {
    expect(outcome(Addr.parse(text))).toEqual(expected)
    expect(outcome(Addr.parseUnix(text))).toEqual(expected)
  })

  it("never guesses between an IP address and a path", () => {
    expect(outcome(Addr.parse("app.sock"))).toEqual(refused(`needs "./" or "unix:"`))
    expect(outcome(Addr.parse("10.0.0.0/8"))).toEqual(refused("neither"))
    expect(outcome(Addr.parse("1.2.3:80"))).toEqual(refused("4 octets"))
    expect(outcome(Addr.parseUnix("app.sock"))).toBe("UnixPath app.sock")
    expect(outcome(Addr.parseUnix("127.0.0.1:80"))).toEqual(refused("it is an IP address"))
    expect(outcome(Addr.parseUnix(""))).toBe("UnixUnnamed ")
    expect(outcome(Addr.parseUnix("@a\0b", { loose: true }))).toBe("UnixAbstract a\0b")
  })

  it("formatting then parsing gives the same address, for every address", () => {
    fc.assert(
      fc.property(arbitraries.addr(fc), (address) => {
        const text = Addr.format(address)
        expect(text).not.toMatch(/\p{Cc}|^\s|\s$/u)
        expect(Addr.toSockaddr(Addr.unsafeParse(text))).toEqual(Addr.toSockaddr(address))
        expect(Equal.equals(run(Addr.fromSockaddr(Addr.toSockaddr(address))), address)).toBe(true)
      }),
      seeded
    )
  })

  it("stored text keeps its meaning", () => {
    for (const text of [
      "/a b/é",
      "unix:a",
      "@a",
      "unix:",
      "unix-escaped:%40a",
      "unix-escaped:@%00",
      "sockaddr:16:00ff"
    ]) {
      expect(Addr.format(Addr.unsafeParse(text))).toBe(text)
    }
  })
})

describe("bytes", () => {
  const cut = { untilNul: true }
  const loose = { loose: true }

  it.each([
    [Addr.unixFromBytes(bytes("/a/b")), "UnixPath /a/b"],
    [Addr.unixFromBytes(bytes("@name")), "UnixPath @name"],
    [Addr.unixFromBytes(bytes("\0name")), "UnixAbstract name"],
    [Addr.unixFromBytes(bytes("@name\0")), refused("cannot contain NUL")],
    [Addr.unixFromBytes(bytes("\0name\0")), refused("loose mode")],
    [Addr.unixFromBytes(bytes("")), "UnixUnnamed "],
    [Addr.unixFromBytes(bytes("\0"), cut), "UnixUnnamed "],
    [Addr.unixFromBytes(bytes("a\0"), cut), "UnixPath a"],
    [Addr.unixPath(bytes("/a\xff")), "UnixPath /a\xff"],
    [Addr.unixPath("@name"), "UnixPath @name"],
    [Addr.unixPath(bytes("\0name")), refused("cannot contain NUL")],
    [Addr.unixPath(""), refused("empty")],
    [Addr.unixPath("/a/b", cut), "UnixPath /a/b"],
    [Addr.unixPath("/file.sock\0et\0", cut), "UnixPath /file.sock"],
    [Addr.unixPath("@name", cut), "UnixPath @name"],
    [Addr.unixPath("", cut), refused("empty")],
    [Addr.unixPath("\0", cut), refused("empty")],
    [Addr.unixAbstract("name"), "UnixAbstract name"],
    [Addr.unixAbstract(""), refused("loose mode")],
    [Addr.unixAbstract("", loose), "UnixAbstract "],
    [Addr.unixAbstract("a\0b"), refused("loose mode")],
    [Addr.unixAbstract("a\0b", loose), "UnixAbstract a\0b"],
    [Addr.unixAbstract("a\0b", cut), "UnixAbstract a"],
    [Addr.unixAbstract("", cut), refused("loose mode")],
    [Addr.unixAbstract("", { ...cut, ...loose }), "UnixAbstract "],
    [Addr.fromSunPath(bytes("/var/run/a.sock\0")), "UnixPath /var/run/a.sock"],
    [Addr.fromSunPath(bytes("\0a")), "UnixAbstract a"],
    [Addr.fromSunPath(bytes("")), "UnixUnnamed "],
    [Addr.fromSunPath(new Uint8Array(109)), refused("holds 108 bytes")],
    [Addr.unixPath("p".repeat(Addr.maxUnixPathLength)), `UnixPath ${"p".repeat(108)}`],
    [Addr.unixPath("p".repeat(109)), refused("109 bytes")],
    [Addr.unixPath("é".repeat(55)), refused("110 bytes")],
    [Addr.unixAbstract("n".repeat(Addr.maxUnixAbstractLength)), `UnixAbstract ${"n".repeat(107)}`],
    [Addr.unixAbstract("n".repeat(108)), refused("limit is 107")],
    [Addr.unixPath(7 as never), refused("not a string or a Uint8Array")]
  ])("constructor case %#", (made, expected) => {
    expect(outcome(made)).toEqual(expected)
  })

  it("gives the raw sun_path", () => {
    expect(["/a", "@someone@", "unix:"].map((text) => Addr.toSunPath(run(Addr.parseUnix(text))))).toEqual(
      ["/a\0", "\0someone@", ""].map(bytes)
    )
  })

  it("tells absolute from relative", () => {
    const addresses = ["/a", "./@a", "@/a", "unix:"].map((text) => run(Addr.parseUnix(text)))
    expect(addresses.map(Addr.isAbsolutePath)).toEqual([true, false, false, false])
    expect(addresses.map(Addr.isRelativePath)).toEqual([false, true, false, false])
  })

  it("an address cannot be changed through its bytes", () => {
    const source = bytes("/a")
    const address = run(Addr.unixPath(source))
    source.fill(0)
    address.path.fill(0)
    expect(address.path).toEqual(bytes("/a"))
  })

  it("arbitrary sockaddr bytes give an address or an AddressError", () => {
    const input = fc.tuple(
      fc.constantFrom(0, 1, 2, 10, 16),
      fc.uint8Array({ maxLength: 140, size: "max" }),
      fc.nat(140)
    )
    fc.assert(
      fc.property(input, ([family, rest, length]) => {
        const raw = Uint8Array.of(family, 0, ...rest).subarray(0, length)
        const exit = Effect.runSyncExit(
          Effect.catchTag(Addr.fromSockaddr(raw), "AddressError", () => Effect.void)
        )
        return Exit.isSuccess(exit)
      }),
      seeded
    )
  })
})
