import { Effect, Equal, Exit, Hash } from "effect"
import fc from "fast-check"
import { isIP, SocketAddress } from "node:net"
import { inspect } from "node:util"
import { Addr, AddressError } from "sockstate/addr"
import { describe, expect, it } from "vitest"
import { python } from "../../../../test/support/tools.js"
import * as arbitraries from "../../src/schemas/arbitraries.js"

const run = Effect.runSync
const seeded = { seed: 5952, numRuns: 1000 }

describe("text", () => {
  it.each([
    ["2001:0DB8:0000:0000:0000:0000:0000:0001", "2001:db8::1"],
    ["2001:db8:0:1:1:1:1:1", "2001:db8:0:1:1:1:1:1"],
    ["2001:db8::1:1:1:1:1", "2001:db8:0:1:1:1:1:1"],
    ["2001:0:0:1:0:0:0:1", "2001:0:0:1::1"],
    ["2001:db8:0:0:1:0:0:1", "2001:db8::1:0:0:1"],
    ["0:0:0:0:0:0:0:0", "::"],
    ["1:0:0:0:0:0:0:0", "1::"],
    ["::ffff:c000:201", "::ffff:192.0.2.1"],
    ["64:ff9b::192.0.2.1", "64:ff9b::c000:201"]
  ])("%s is written %s", (text, canonical) => {
    expect(Addr.format(Addr.unsafeParseIp(text))).toBe(canonical)
  })

  it.each([
    ["", "it is empty"],
    ["127.0.0.1", "the port is missing"],
    ["127.0.0.1:", "the port is missing"],
    ["127.1:80", "4 octets, not 2"],
    ["127.0.0.01:80", "leading zero"],
    ["0x7f.0.0.1:80", "not a decimal number"],
    ["256.0.0.1:80", "octet 256 is above 255"],
    ["1.2.3.4:65536", "port 65536 is above 65535"],
    ["1.2.3.4:-1", "not a decimal number"],
    ["1.2.3.4:80 ", "white space"],
    ["localhost:80", "host name"],
    [":80", "the IP address is missing"],
    ["::1:80", "needs brackets"],
    ["[::1]", "the port is missing"],
    ["[::1:80", `closing "]"`],
    ["[1.2.3.4]:80", "must hold an IPv6 address"],
    ["[1::2::3]:80", "only once"],
    ["[1:2:3:4:5:6:7::8]:80", "at least one group"],
    ["[1:2:3]:80", "8 groups, not 3"],
    ["[:::]:80", "stray colon"],
    ["[12345::]:80", "hexadecimal"],
    ["[1.2.3.4::]:80", "must come last"],
    ["[fe80::1%]:80", "the scope id is missing"],
    ["[fe80::1%4294967296]:80", "is above 4294967295"]
  ])("%j is refused: %s", (text, problem) => {
    const error = run(Effect.flip(Addr.parse(text)))
    expect(error).toBeInstanceOf(AddressError)
    expect(error.input).toBe(text)
    expect(error.message).toContain(`"${text}"`)
    expect(error.message).toContain(problem)
  })

  it("an error escapes and shortens what it quotes", () => {
    const { message } = run(Effect.flip(Addr.parse(`\u001b[2J\n\u202e${"x".repeat(10_000)}`)))
    expect(message).toContain("\\u{1b}[2J\\u{a}\\u{202e}")
    expect(message).toContain("longer than 512")
    expect(message.length).toBeLessThan(320)
  })

  it("a value that is not a string is a typed error", () => {
    expect(run(Effect.flip(Addr.parse(null as never))).problem).toBe("it is not a string")
    expect(() => Addr.unsafeParseIp("nonsense!")).toThrow(AddressError)
  })

  it("formatting then parsing gives an equal address with an equal hash", () => {
    fc.assert(
      fc.property(arbitraries.ipSocket(fc), (address) => {
        const again = Addr.unsafeParse(Addr.format(address))
        expect(again).toEqual(address)
        expect([Equal.equals(again, address), Hash.hash(again)]).toEqual([true, Hash.hash(address)])
      }),
      seeded
    )
  })

  it("accepts what Node accepts, and formats as it does", () => {
    const piece = fc.constantFrom(":", ":", "::", "0", "1:", "ffff:", "AB", "1.2.3.4", ".", "256", "01", "g")
    const text = fc.array(piece, { maxLength: 9 }).map((pieces) => pieces.join(""))
    fc.assert(
      fc.property(
        text,
        (text) => Exit.isSuccess(Effect.runSyncExit(Addr.parseIp(text))) === (isIP(text) !== 0)
      ),
      { ...seeded, numRuns: 5000 }
    )
    // libuv also writes the obsolete IPv4-compatible range with dots, which RFC 5952 does not ask for.
    const modern = arbitraries.ipv6(fc).filter((ip) => ip.segments.slice(0, 6).some((segment) => segment > 0))
    fc.assert(
      fc.property(modern, (ip) => {
        const address = ip.segments.map((segment) => segment.toString(16)).join(":")
        expect(Addr.format(ip)).toBe(new SocketAddress({ address, family: "ipv6" }).address)
      }),
      seeded
    )
  })
})

describe("values", () => {
  it("are frozen, inspect readably, and differ by every part", () => {
    const address = Addr.unsafeParse("[fe80::1%2]:80;flowinfo=7")
    expect(address).toMatchObject({ port: 80, scopeId: 2, flowInfo: 7 })
    expect([address, address.ip, address.ip.segments].map(Object.isFrozen)).toEqual([true, true, true])
    expect(inspect(address)).toBe("Addr([fe80::1%2]:80;flowinfo=7)")
    expect(JSON.stringify({ address })).toBe(`{"address":"[fe80::1%2]:80;flowinfo=7"}`)
    for (const other of ["[fe80::1%2]:80", "[fe80::1%3]:80;flowinfo=7", "[fe80::1%2]:81;flowinfo=7"]) {
      expect(Equal.equals(address, Addr.unsafeParse(other))).toBe(false)
    }
    expect(Addr.isAddr({ ...address })).toBe(false)
  })

  it("sort by family, number and port", () => {
    const sorted = ["9.0.0.1:9", "9.0.0.1:10", "10.0.0.1:1", "[::1]:1", "[::1%1]:1", "[1::]:0"]
    const shuffled = [3, 5, 1, 4, 0, 2].map((index) => Addr.unsafeParse(sorted[index]!))
    expect(shuffled.toSorted(Addr.compare).map(Addr.format)).toEqual(sorted)
  })

  it("are built from parts, which are checked", () => {
    expect(String(run(Addr.make(Addr.loopbackV6, 80, { scopeId: 3 })))).toBe("[::1%3]:80")
    expect(run(Effect.flip(Addr.make(Addr.loopbackV4, 1.5))).problem).toContain("whole number")
    expect(run(Effect.flip(Addr.make(Addr.loopbackV4, 1, { scopeId: 1 }))).problem).toContain("only IPv6")
    expect(run(Effect.flip(Addr.ipFromBytes(new Uint8Array(5)))).problem).toContain("not 5")
    fc.assert(
      fc.property(arbitraries.ip(fc), (ip) => Equal.equals(run(Addr.ipFromBytes(Addr.ipToBytes(ip))), ip)),
      seeded
    )
  })

  it("convert to and from the IPv4-mapped form", () => {
    const mapped = Addr.toMapped(Addr.unsafeParse("10.1.2.3:80"))
    expect([String(mapped), Addr.isMapped(mapped)]).toEqual(["[::ffff:10.1.2.3]:80", true])
    expect(String(Addr.fromMapped(mapped))).toBe("10.1.2.3:80")
    expect([Addr.fromMapped(Addr.loopbackV6), Addr.isMapped(Addr.loopbackV6)]).toEqual([
      Addr.loopbackV6,
      false
    ])
  })

  it.each([
    ["127.9.9.9", "loopback"],
    ["::1", "loopback"],
    ["::ffff:127.0.0.1", "loopback"],
    ["0.0.0.0", "unspecified"],
    ["::", "unspecified"],
    ["224.0.0.1", "multicast"],
    ["239.255.255.255", "multicast"],
    ["ff02::1", "multicast"],
    ["240.0.0.1", "none"],
    ["fe80::1", "none"]
  ])("%s counts as %s", (text, kind) => {
    const ip = Addr.unsafeParseIp(text)
    expect([Addr.isLoopback(ip), Addr.isUnspecified(ip), Addr.isMulticast(ip)]).toEqual(
      ["loopback", "unspecified", "multicast"].map((candidate) => candidate === kind)
    )
  })
})

describe("sockaddr", () => {
  it("has the bytes that Python builds", (context) => {
    const expected = python(context).run(`
import socket as s, struct as t
print((t.pack("=H", s.AF_INET) + t.pack("!H", 258) + s.inet_aton("1.2.3.4") + bytes(8)).hex())
print((t.pack("=H", s.AF_INET6) + t.pack("!HI", 80, 9) + s.inet_pton(s.AF_INET6, "fe80::1") + t.pack("=I", 5)).hex())`)
    const actual = ["1.2.3.4:258", "[fe80::1%5]:80;flowinfo=9"].map((text) =>
      Buffer.from(Addr.toSockaddr(Addr.unsafeParse(text))).toString("hex")
    )
    expect(actual).toEqual(expected.split("\n"))
  })

  it("round-trips at any offset, and refuses every shorter prefix", () => {
    fc.assert(
      fc.property(arbitraries.ipSocket(fc), fc.nat(), (address, cut) => {
        const bytes = Uint8Array.of(9, ...Addr.toSockaddr(address)).subarray(1)
        expect(run(Addr.fromSockaddr(bytes))).toEqual(address)
        expect(run(Effect.flip(Addr.fromSockaddr(bytes.subarray(0, cut % bytes.length)))).problem).toMatch(
          /needs/
        )
      }),
      seeded
    )
  })
})
