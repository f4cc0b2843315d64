import { Effect } from "effect"
import * as fc from "fast-check"
import { Addr } from "sockstate/addr"
import { expect, test } from "vitest"
import { Fault } from "../../src/model/Fault.js"
import { formatHeader, parseHeader } from "../../src/proxyHeader/format.js"

const seeded = { seed: 28, numRuns: 400 }
const at = (text: string) => Effect.runSync(Addr.parse(text))
const port = fc.integer({ min: 0, max: 0xffff })
const v4 = fc.tuple(fc.ipV4(), port).map(([ip, number]) => at(`${ip}:${number}`))
const v6 = fc
  .tuple(fc.nat(0xffff), fc.nat(0xffff), port)
  .map(([a, b, number]) => at(`[2001:${a.toString(16)}::${b.toString(16)}]:${number}`))
const unix = fc.stringMatching(/^[/@][a-z]{1,100}$/).map(at)
const tlv = fc.record({ type: fc.integer({ min: 4, max: 255 }), value: fc.uint8Array({ maxLength: 40 }) })
const ends = (address: fc.Arbitrary<any>) => ({ source: address, destination: address })
const headers = fc.oneof(
  ...[v4, v6, fc.constant(undefined)].map((each) =>
    fc.record({ version: fc.constantFrom(1, 2), ...ends(each), tlvs: fc.constant([]) })
  ),
  ...[v4, v6, unix].map((each) => fc.record({ version: fc.constant(2), ...ends(each), tlvs: fc.array(tlv) }))
) as fc.Arbitrary<any>

const outcome = (bytes: Uint8Array | string, maxBytes = 4096): any => {
  try {
    return parseHeader(typeof bytes === "string" ? Buffer.from(bytes, "latin1") : bytes, maxBytes)
  } catch (thrown) {
    if (!(thrown instanceof Fault)) throw thrown
    return (thrown.why as any)[0]
  }
}

test("a header is read as it was written, whatever follows it", () =>
  fc.assert(
    fc.property(headers, fc.uint8Array(), (header, rest) => {
      const bytes = formatHeader(header)
      expect(outcome(Buffer.concat([bytes, rest]))).toEqual({ header, length: bytes.length })
    }),
    seeded
  ))

test("the start of a header asks for more, and for version 2 never for a byte beyond it", () =>
  fc.assert(
    fc.property(headers, fc.nat(), (header, cut) => {
      const bytes = formatHeader(header)
      const wanted = outcome(bytes.subarray(0, cut % bytes.length))
      expect(wanted).toBeGreaterThan(cut % bytes.length)
      if (header.version === 2) expect(wanted).toBeLessThanOrEqual(bytes.length)
    }),
    seeded
  ))

test("a damaged header gives a header, a wait or a typed refusal, and stays within the limit", () =>
  fc.assert(
    fc.property(
      headers,
      fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 }),
      (header, edits) => {
        const bytes = formatHeader(header)
        for (const [index, byte] of edits) bytes[index % bytes.length] = byte
        const result = outcome(bytes, 600)
        if (typeof result === "string") expect(["Malformed", "LimitExceeded"]).toContain(result)
        else expect(result.length ?? result).toBeLessThanOrEqual(600)
      }
    ),
    { ...seeded, numRuns: 3000 }
  ))

test("a checksum catches any changed bit of the addresses", () => {
  const tlvs = [{ type: 3, value: new Uint8Array() }]
  const bytes = formatHeader({ source: at("1.2.3.4:5"), destination: at("6.7.8.9:10"), tlvs })
  expect(outcome(bytes).length).toBe(35)
  for (let bit = 16 * 8; bit < 28 * 8; bit++)
    expect(outcome(bytes.map((byte, index) => (index === bit >> 3 ? byte ^ (1 << (bit % 8)) : byte)))).toBe(
      "Malformed"
    )
})

test.each([
  "GET / HTTP/1.1\r\n",
  "proxy TCP4 1.1.1.1 2.2.2.2 1 2\r\n",
  "PROXY TCP4 1.1.1.1 2.2.2.2 1\r\n",
  "PROXY TCP4 1.1.1.1  2.2.2.2 1 2\r\n",
  "PROXY TCP4 01.1.1.1 2.2.2.2 1 2\r\n",
  "PROXY TCP4 ::1 ::2 1 2\r\n",
  "PROXY TCP6 1.1.1.1 ::2 1 2\r\n",
  "PROXY TCP6 fe80::1%eth0 ::2 1 2\r\n",
  "PROXY TCP4 1.1.1.1 2.2.2.2 65536 2\r\n",
  "PROXY TCP4 1.1.1.1 2.2.2.2 01 2\r\n",
  "PROXY TCP4 1.1.1.1 2.2.2.2 1 2\n\r\n",
  "PROXY UDP4 1.1.1.1 2.2.2.2 1 2\r\n",
  `PROXY UNKNOWN ${"x".repeat(92)}\r\n`,
  "\r\n\r\n\0\r\nQUIT\n\x11\x11\0\0",
  "\r\n\r\n\0\r\nQUIT\n\x22\x11\0\0",
  "\r\n\r\n\0\r\nQUIT\n\x21\x41\0\0",
  "\r\n\r\n\0\r\nQUIT\n\x21\x11\0\x01x",
  `\r\n\r\n\0\r\nQUIT\n\x21\x11\0\x0f${"x".repeat(12)}\x05\0\x01`
])("%j is malformed", (text) => expect(outcome(text)).toBe("Malformed"))

test("an IPv4 address beside an IPv6 one is sent mapped", () =>
  expect(String(formatHeader({ version: 1, source: at("1.2.3.4:5"), destination: at("[::1]:6") }))).toBe(
    "PROXY TCP6 ::ffff:1.2.3.4 ::1 5 6\r\n"
  ))
