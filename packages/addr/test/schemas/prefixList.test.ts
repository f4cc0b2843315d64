import fc from "fast-check"
import { expect, it } from "vitest"
import { Prefixes } from "../../src/schemas/forms.js"

const read = (text: string): string => {
  const outcome = Prefixes.parse(text)
  return outcome instanceof Error ? outcome.message : outcome.join(" ")
}

it.each([
  "# office\n10.0.0.0/8\n# 192.0.2.0/24\n::1\n",
  "10.0.0.0/8 # office, was 10.0.0.0 255.0.0.0\r\n::1#loopback",
  "// office\r10.0.0.0/8,// it's ours\r::1 // loopback",
  "; 192.0.2.0/24\n10.0.0.0/8 ; SBL1\n  ; more\n::1"
])("comments are skipped in %j, and the JSON Schema allows them", (text) => {
  expect(read(text)).toBe("10.0.0.0/8 ::1/128")
  expect(text).toMatch(new RegExp(String(Prefixes.jsonSchema["pattern"]), "u"))
})

it.each([
  ["10.0.0.0/8;::1", "not by semicolons"],
  ["10.0.0.0/8; office", "not by semicolons"],
  ["10.0.0.0/8 ; 192.0.2.0/24", "not by semicolons"],
  ["10.0.0.0//8", "only once"],
  ["10.0.0.0 255.0.0.0", `write "10.0.0.0/8", or put a comma`],
  ["::1, 192.0.2.7\t255.255.255.0 # lan", `write "192.0.2.0/24"`],
  ["10.0.0.1 255.240.0.0", `write "10.0.0.0/12"`],
  ["10.0.0.1 0.15.255.255", `write "10.0.0.0/12"`],
  ["0.0.0.0 255.255.255.255", `write "0.0.0.0/0"`],
  ["10.0.0.0 255.0.255.0", "not contiguous"],
  ["10.0.0.0 0.0.254.255", "not contiguous"],
  ["10.0.0.0 0xff000000", `write "10.0.0.0/8"`],
  ["10.0.0.0 FFFF0000", `write "10.0.0.0/16"`],
  ["::ffff:10.0.0.0 255.0.0.0", `write "10.0.0.0/8"`],
  ["2001:db8::1 ffff:ffff::", `write "2001:db8::/32"`],
  ["2001:db8:: ::ffff:ffff:ffff:ffff", `write "2001:db8::/64"`],
  ["fc00:: fe00::", `write "fc00::/7"`],
  [":: ::", `write "::/0"`],
  ["10.0.0.0/255.0.0.0", "number of bits"],
  ["10.0.0.0 netmask 255.0.0.0", "with no spaces"],
  ["10.0.0.0 /8", "with no spaces"],
  ["10.0.0.0 8", "with no spaces"],
  ["10.0.0.1-10.0.0.9", "a range"],
  ["10.0.0.1 - 10.0.0.9", "a range"],
  ["::1..::9", "a range"],
  ["my-host", "a host name"]
])("%j is refused with its cure", (text, cure) => expect(read(text)).toContain(cure))

it.each([
  "10.0.0.1 10.0.0.2",
  "10.0.0.1 224.0.0.0",
  "10.0.0.1 127.255.255.255",
  "127.0.0.1 0.0.0.0",
  "::1 ::",
  ":: ::1",
  "::1 255.255.255.255",
  "2001:db8::1 ff00::",
  "10.0.0.1,255.255.255.255",
  "10.0.0.1\n255.255.255.255",
  "10.0.0.0/32 255.0.0.0/32"
])("%j is two hosts", (text) => expect(read(text)).toMatch(/^\S+\/(32|128) \S+\/(32|128)$/))

it("a network with a netmask or a wildcard mask of any length is refused, and the cure is that network", () => {
  const dotted = (value: number) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255).join(".")
  fc.assert(
    fc.property(fc.integer({ min: 2 ** 31, max: 2 ** 32 - 1 }), (address) => {
      for (let bits = 0; bits <= 32; bits++) {
        const mask = 2 ** 32 - 2 ** (32 - bits)
        const network = dotted(address & mask)
        for (const each of [mask, ~mask])
          expect(read(`${network} ${dotted(each)}`)).toContain(`write "${network}/${bits}"`)
      }
    }),
    { seed: 1, numRuns: 20 }
  )
})
