import fc from "fast-check"
import { describe, expect, test } from "vitest"
import { Fault } from "../../src/model/Fault.js"
import { uses } from "../../src/names/spelled.js"
import type { Parser } from "../../src/tunnel/exchange.js"
import { parseResponse } from "../../src/tunnel/http.js"
import { proxyOf } from "../../src/tunnel/proxyUrl.js"
import { parseChoice, parseReply, parseVerdict } from "../../src/tunnel/socks.js"
import { authorityOf, targetOf } from "../../src/tunnel/target.js"

const check = (property: fc.IProperty<any>) => fc.assert(property, { seed: 1, numRuns: 500 })

/** A step's result, or its fault. Anything else that it throws fails the test. */
const outcomeOf = (step: () => unknown): any => {
  try {
    return step()
  } catch (thrown) {
    if (!(thrown instanceof Fault)) throw thrown
    const [reason, explanation] = thrown.why as [string, string]
    return { reason, explanation, ...(thrown as any).answer }
  }
}

const bytes = (minLength: number, maxLength = minLength) =>
  fc.uint8Array({ minLength, maxLength }).map((array) => Buffer.from(array))
const textOf = (...pieces: Array<string>) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((all) => all.join(""))
const latin1 = (text: string) => Buffer.from(text, "latin1")

const lineEnd = fc.constantFrom("\r\n", "\n")
const phrase = bytes(0, 12).map((each) => each.toString("latin1").replace(/[\r\n]/g, ""))
const head = (status: fc.Arbitrary<number>) =>
  fc
    .tuple(
      fc.nat(1),
      status,
      fc.option(phrase),
      lineEnd,
      fc.array(fc.tuple(phrase, lineEnd), { maxLength: 3 }),
      lineEnd
    )
    .map(([minor, code, text, end, headers, last]) => {
      const fields = headers.map(([value, ending]) => `Content-Length: 5${value}${ending}`).join("")
      return `HTTP/1.${minor} ${code}${text === null ? "" : ` ${text}`}${end}${fields}${last}`
    })
const response = (status: fc.Arbitrary<number>) =>
  fc
    .tuple(fc.array(head(fc.constantFrom(100, 102, 199)), { maxLength: 2 }), head(status))
    .map(([interim, final]) => latin1(interim.join("") + final))

const bound = fc.oneof(
  bytes(4).map((ip) => [1, ...ip]),
  bytes(16).map((ip) => [4, ...ip]),
  fc.nat(255).chain((length) => bytes(length).map((name) => [3, length, ...name]))
)

const parsers: Array<[string, Parser, fc.Arbitrary<Buffer>]> = [
  ["an HTTP response", parseResponse(undefined), response(fc.integer({ min: 200, max: 299 }))],
  ["a SOCKS choice", parseChoice(true), fc.constantFrom(Buffer.of(5, 0), Buffer.of(5, 2))],
  ["a SOCKS verdict", parseVerdict, fc.constantFrom(Buffer.of(1, 0), Buffer.of(5, 0))],
  [
    "a SOCKS reply",
    parseReply,
    fc.tuple(bound, bytes(2)).map(([host, port]) => Buffer.of(5, 0, 0, ...host, ...port))
  ]
]

describe.each(parsers)("the parser of %s", (_, parse, success) => {
  test("waits for all of a success, and takes nothing that follows it", () =>
    check(
      fc.property(success, bytes(0, 8), (answer, more) => {
        for (let cut = 0; cut < answer.length; cut++) expect(parse(answer.subarray(0, cut))).toBeUndefined()
        expect(parse(Buffer.concat([answer, more]))).toBe(answer.length)
      })
    ))

  test("gives a length within the bytes or a fault, which no later byte changes", () =>
    check(
      fc.property(
        success,
        fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }),
        bytes(0, 8),
        (answer, edits, more) => {
          const damaged = Buffer.concat([answer, more])
          for (const [at, byte] of edits) damaged[at % damaged.length] = byte
          let first: unknown
          for (let cut = 0; cut <= damaged.length; cut++) {
            const outcome = outcomeOf(() => parse(damaged.subarray(0, cut)))
            if (first === undefined && typeof outcome === "number") expect(outcome).toBe(cut)
            if ((first ??= outcome) !== undefined) expect(outcome).toEqual(first)
          }
        }
      )
    ))

  test("refuses another protocol at its first byte", () => {
    expect(outcomeOf(() => parse(latin1("S"))).reason).toBe("Malformed")
  })
})

describe("a refusal", () => {
  test("by HTTP has its status, and text that is safe to log", () =>
    check(
      fc.property(
        fc
          .oneof(fc.constant(101), fc.integer({ min: 300, max: 999 }))
          .chain((code) => fc.tuple(fc.constant(code), response(fc.constant(code)))),
        ([status, answer]) => {
          const refusal = outcomeOf(() => parseResponse(undefined)(answer))
          expect(refusal.status).toBe(status)
          expect(refusal.explanation + refusal.statusText).not.toMatch(/\p{Cc}/u)
        }
      )
    ))

  test("by HTTP has at most 200 characters of text", () => {
    expect(
      outcomeOf(() => parseResponse(undefined)(latin1(`HTTP/1.1 500 ${"x".repeat(999)}\n`))).statusText
    ).toHaveLength(200)
  })

  test("by SOCKS has its code, for every code", () => {
    for (let code = 1; code < 256; code++) {
      expect(outcomeOf(() => parseReply(Buffer.of(5, code))).replyCode).toBe(code)
      expect(outcomeOf(() => parseVerdict(Buffer.of(1, code))).reason).toBe("Rejected")
    }
  })

  test.each([
    ["a method that was not offered", parseChoice(true), Buffer.of(5, 1), "Malformed"],
    ["a demand for a password that there is not", parseChoice(false), Buffer.of(5, 2), "Rejected"],
    ["an unknown type of address", parseReply, Buffer.of(5, 0, 0, 2), "Malformed"],
    ["a status of four digits", parseResponse(undefined), latin1("HTTP/1.1 2000\r\n\r\n"), "Malformed"]
  ])("follows %s", (_, parse, answer, reason) => {
    expect(outcomeOf(() => parse(answer)).reason).toBe(reason)
  })
})

describe("a proxy's URL", () => {
  const encoded = (raw: Buffer) => raw.toString("hex").replace(/../g, "%$&")

  test("gives back its parts", () =>
    check(
      fc.property(
        fc.constantFrom(["socks5", 1080], ["SOCKS5H", 1080], ["http", 80], ["https", 443]),
        bytes(1, 255).filter((user) => !user.includes(":")),
        bytes(0, 255),
        fc.oneof(fc.ipV4(), fc.constantFrom("[::1]", "proxy.test")),
        fc.option(fc.integer({ min: 1, max: 65_535 })),
        ([scheme, usual], user, password, host, port) => {
          expect(
            proxyOf(`${scheme}://${encoded(user)}:${encoded(password)}@${host}${port ? `:${port}` : ""}`)
          ).toEqual({
            scheme: scheme.toLowerCase(),
            address: `${host}:${port ?? usual}`,
            credentials: { user, password }
          })
        }
      )
    ))

  test("shows its password in no fault and no address, however it is malformed", () => {
    const noise = textOf(..."@:/?#%[] \r\n\0a1", "%41", "://")
    check(
      fc.property(
        fc.constantFrom("http://", "socks5://", "ftp://", ""),
        noise,
        noise,
        noise,
        (scheme, a, b, c) => {
          const { address, explanation } = outcomeOf(() => proxyOf(`${scheme}user:${a}secret${b}@host${c}`))
          expect(address ?? explanation).not.toContain("secret")
        }
      )
    )
  })

  test("may be a URL object with an international name", () => {
    expect(proxyOf(new URL("socks5://bücher.test")).address).toBe("xn--bcher-kva.test:1080")
  })

  test.each([
    "http://a/path",
    "http://u:1/2@a",
    "http://a:0",
    "http://u:%zz@a",
    "http://u%3Av:p@a",
    "socks5://:p@a",
    `socks5://u:${"p".repeat(256)}@a`,
    `socks5://${"u".repeat(256)}@a`,
    `http://u:${"p".repeat(16_384)}@a`,
    "socks4://a",
    "constructor://a",
    "a:1080"
  ])("is refused in case %#", (url) => {
    expect(outcomeOf(() => proxyOf(url)).reason).toBe("InvalidArgument")
  })
})

test("any text is refused as a target, or gives a plain host and port", () => {
  const odd = fc.oneof(
    textOf(..."a.-_1:%[]@/ \r\n\0\tü。／＠\u00ad\u2028"),
    fc.string({ unit: "binary", maxLength: 2 })
  )
  let accepted = 0
  fc.assert(
    fc.property(
      fc.constantFrom("a.test:80", "bü.test:80", "[::1]:80", "1.2.3.4:80"),
      fc.nat(10),
      odd,
      (good, at, text) => {
        const authority = outcomeOf(() =>
          authorityOf(targetOf(good.slice(0, at) + text + good.slice(at), uses.tcpPeer))
        )
        if (typeof authority !== "string") return
        accepted++
        expect(authority).toMatch(/^([\w.-]{1,254}|\[[\da-f:.]+\]):\d{1,5}$/)
      }
    ),
    { seed: 2, numRuns: 5000 }
  )
  expect(accepted).toBeGreaterThan(500)
})
