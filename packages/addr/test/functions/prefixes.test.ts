import { Effect, Equal } from "effect"
import fc from "fast-check"
import { BlockList } from "node:net"
import { Addr } from "sockstate/addr"
import { expect, test } from "vitest"
import { python } from "../../../../test/support/tools.js"
import * as arbitraries from "../../src/schemas/arbitraries.js"

const [prefix, ip] = [Addr.unsafeParsePrefix, Addr.unsafeParseIp]

test("a prefix is a value with one text, and no address", () => {
  const parsed = prefix("2001:DB8:0::/32")
  expect([Addr.format(parsed), parsed.bits, parsed.family]).toEqual(["2001:db8::/32", 32, "ipv6"])
  expect(Equal.equals(parsed, Effect.runSync(Addr.prefix(ip("2001:db8::7"), 32)))).toBe(true)
  expect([Addr.isPrefix(parsed), Addr.isAddr(parsed), Addr.isIp(parsed)]).toEqual([true, false, false])
  expect(String(prefix("10.1.2.3"))).toBe("10.1.2.3/32")
  expect(Effect.runSync(Effect.flip(Addr.prefix(ip("1.2.3.4"), 33))).problem).toContain("0 to 32")
})

test.each([
  ["10.1.2.3/8", 'write "10.0.0.0/8" for the network, or "10.1.2.3"'],
  ["10.0.0.0/33", "above 32"],
  ["10.0.0.0/08", "leading zero"],
  ["10.0.0.0/", "missing"],
  ["10.0.0.0/255.0.0.0", "number of bits"],
  ["10/8", "4 octets"],
  ["::/0/0", "only once"],
  ['"::/0"', 'write "::/0"']
])("%s is refused with the cause", (text, problem) => {
  expect(Effect.runSync(Effect.flip(Addr.parsePrefix(text))).problem).toContain(problem)
})

test("contains agrees with Node's BlockList, on both sides of every length", () => {
  fc.assert(
    fc.property(arbitraries.prefix(fc as any) as any, fc.nat(127), (network: any, flipped) => {
      const bytes = Addr.ipToBytes(network.ip)
      bytes[(flipped >> 3) % bytes.length]! ^= 0x80 >> (flipped % 8)
      const near = Effect.runSync(Addr.ipFromBytes(bytes))
      fc.pre(Addr.isMapped(near) === Addr.isMapped(network.ip))
      const list = new BlockList()
      list.addSubnet(String(network.ip), network.bits, network.family)
      expect(Addr.contains(network, near)).toBe(list.check(String(near), near.family))
      expect(prefix(String(network))).toEqual(network)
    }),
    { seed: 1, numRuns: 1000 }
  )
})

test("a peer is judged alike on an IPv4 socket and a dual-stack one", () => {
  for (const peer of [Addr.unsafeParse("10.1.2.3:5"), Addr.unsafeParse("[::ffff:10.1.2.3]:5")]) {
    const verdicts = ["10.0.0.0/8", "::ffff:10.0.0.0/104", "11.0.0.0/8", "::/0"].map((text) =>
      Addr.contains(peer)(prefix(text))
    )
    expect(verdicts).toEqual([true, true, false, false])
    expect([Addr.contains([prefix("::1"), prefix("0.0.0.0/0")], peer), Addr.contains([], peer)]).toEqual([
      true,
      false
    ])
  }
  expect(Addr.contains(prefix("::/0"), Addr.unsafeParse("/run/a"))).toBe(false)
})

test("the classes agree with Python's at the edges of each block", (context) => {
  const script = `
import ipaddress as I
for text in """0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.2.0/24 192.168.0.0/16
    198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 2001::/23 2001:db8::/32 fc00::/7 fe80::/10""".split():
    block = I.ip_network(text)
    for each in [block[0], block[-1], block[-1] + 1] + ([block[0] - 1] if int(block[0]) else []):
        print(each, each.is_global, each.is_link_local)`
  for (const line of python(context).run(script).split("\n")) {
    const address = ip(line.split(" ")[0]!)
    for (const each of [address, Addr.toMapped(address)])
      expect(`${address} ${Addr.isGlobal(each)} ${Addr.isLinkLocal(each)}`).toBe(line.trim().toLowerCase())
  }
})

test("the newer entries of the registries hold, and multicast is not global", () => {
  const classes = (text: string) => text.split(" ").map((each) => Addr.isGlobal(ip(each)))
  expect(classes("192.0.0.9 192.0.0.10 2001:1::3 2001:3::1 2001:20::1 64:ff9b::808:808")).not.toContain(false)
  expect(
    classes("192.0.0.8 3fff::1 5f00::1 100:0:0:1::1 64:ff9b:1::1 2002::1 224.0.0.1 ff0e::1 255.255.255.255")
  ).not.toContain(true)
  const privates =
    "10.0.0.1 172.31.255.255 192.168.0.1 fd00::1 ::ffff:10.0.0.1 172.32.0.0 127.0.0.1 100.64.0.1"
  expect(privates.split(" ").filter((each) => !Addr.isPrivate(ip(each)))).toEqual([
    "172.32.0.0",
    "127.0.0.1",
    "100.64.0.1"
  ])
})
