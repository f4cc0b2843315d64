import { Deferred, Effect, Redacted } from "effect"
import { Addr, Opt, Resolver, Socket, Tls, Tunnel } from "sockstate"
import { describe, expect } from "vitest"
import { reasonOf, text } from "../../../../test/support/effect.js"
import { inBothPlaces, rest, serving } from "../../../../test/support/netSockets.js"
import { itSimulated, now } from "../../../../test/support/simulation.js"
import { reset } from "../../../../test/support/sockets.js"
import { ca } from "../../../../test/support/tls.js"
import { optionsFor, type Scheme, schemes, scripted, socksReply, successOf, withNames } from "./proxies.js"

const target = "127.0.0.9:80"

inBothPlaces((it) => {
  describe.each(schemes)("%s://", (scheme) => {
    it("leaves the bytes that come in one write with the answer", function* () {
      const answer = () => Buffer.concat([successOf(scheme), Buffer.from("220 hello\r\n\r\n")])
      const { options } = yield* scripted(scheme, { answer, afterwards: () => Effect.void })
      expect(yield* rest(yield* Tunnel.connect(target, options))).toBe("220 hello\r\n\r\n")
    })

    it("closes the socket when the proxy refuses", function* () {
      const answer = () => (scheme.startsWith("socks") ? socksReply(2) : "HTTP/1.1 403 No\r\n\r\n")
      const closed = yield* Deferred.make()
      const afterwards = (connection: any) =>
        Effect.andThen(Effect.ignore(rest(connection)), Deferred.succeed(closed, 0))
      const { options } = yield* scripted(scheme, { answer, afterwards })
      expect(yield* reasonOf(Tunnel.connect(target, options))).toBe("PermissionDenied")
      yield* Deferred.await(closed)
    })

    it("reports an answer that is cut short", function* () {
      const answer = () => successOf(scheme).subarray(0, -1)
      const { options } = yield* scripted(scheme, { answer, afterwards: () => Effect.void })
      expect(yield* reasonOf(Tunnel.connect(target, options))).toBe("UnexpectedEnd")
    })
  })
})

describe.each(schemes)("%s://", (scheme) => {
  itSimulated("reads an answer that comes a byte at a time", function* () {
    const bytes = Buffer.concat([successOf(scheme), Buffer.from("hi")])
    const afterwards = (connection: any) =>
      Effect.forEach(bytes, (byte) => Effect.delay(Socket.writeAll(connection, Buffer.of(byte)), 100))
    const { options } = yield* scripted(scheme, { answer: () => undefined, afterwards })
    expect(yield* rest(yield* Tunnel.connect(target, options))).toBe("hi")
  })

  itSimulated("waits for a silent proxy for 30 seconds, or the shorter of its two limits", function* () {
    const { options } = yield* scripted(scheme, { answer: () => undefined })
    for (const [limits, millis, cure] of [
      [{}, 30_000, "raise proxyTimeout"],
      [{ proxyTimeout: 2000, timeout: 3000 }, 2000, "raise proxyTimeout"],
      [{ proxyTimeout: 2000, timeout: 1000 }, 1000, "raise timeout"]
    ] as const) {
      const began = yield* now
      const error = yield* Effect.flip(Tunnel.connect(target, { ...options, ...limits }))
      expect(error).toMatchObject({
        _tag: "ProxyError",
        reason: "Timeout",
        message: expect.stringContaining(cure)
      })
      expect((yield* now) - began).toBe(millis)
    }
  })

  itSimulated("sends credentials byte for byte, whatever they hold", function* () {
    const { port, requests } = yield* scripted(scheme)
    for (const userInfo of ["a%0D%0AX%20%00:%ff%40:%2F@", "a\r\nX \0:%ff@:%2f@"])
      yield* Tunnel.connect(target, optionsFor(scheme, port, userInfo))
    expect(requests.map(({ credentials }) => credentials)).toEqual(Array(2).fill("a\r\nX \0:\xff@:/"))
    for (const { head } of requests) expect(head?.split("\r\n").length ?? 5).toBe(5)
  })

  itSimulated("dials nothing for a target that could break out of the request", function* () {
    const { accepted, options } = yield* scripted(scheme)
    const hosts = [..."\r\n \0\t/@#\u0085\u2028\u3000\uff0f"].map((odd) => `a${odd}b.test`)
    for (const given of [
      ...hosts.flatMap((host) => [`${host}:80`, { host, port: 80 }]),
      "a.test:80 HTTP/1.1\r\nX: y:80",
      { host: "a.test", port: "80\r\nX: y" },
      "[fe80::1%1]:80",
      "[::1%a\r\nb]:80",
      `${"a.".repeat(128)}test:80`,
      "a.test:0",
      "a.test:65536",
      "unix:/tmp/a",
      [target]
    ])
      expect(yield* Effect.flip(Tunnel.connect(given as any, options)), JSON.stringify(given)).toMatchObject({
        _tag: "ConnectError",
        reason: expect.stringMatching(/^(InvalidAddress|InvalidArgument|WrongFamily)$/)
      })
    yield* Effect.sleep(1000)
    expect(accepted).toEqual([])
  })
})

describe("the request", () => {
  const v6 = "00000000000000000000000000000001:443"
  const asked: Record<Scheme, Array<string>> = {
    socks5: [v6, "127.0.0.9:80", "127.0.0.8:80"],
    socks5h: [v6, "127.0.0.9:80", "name xn--bcher-kva.test:80"],
    http: ["[::1]:443", "127.0.0.9:80", "xn--bcher-kva.test:80"],
    https: ["[::1]:443", "127.0.0.9:80", "xn--bcher-kva.test:80"]
  }
  for (const scheme of schemes)
    itSimulated(`to ${scheme}:// spells an IPv6 address, a mapped one and an IDN`, function* () {
      const { options, requests } = yield* scripted(scheme)
      for (const given of [{ host: "::1", port: 443 }, "[::ffff:127.0.0.9]:80", "Bücher.test:80"])
        yield* Tunnel.connect(given, options).pipe(withNames({ "bücher.test": ["127.0.0.8"] }))
      expect(requests.map((request) => request.target)).toEqual(asked[scheme])
    })

  itSimulated("is a bare CONNECT, from a URL in any form", function* () {
    const { options, requests } = yield* scripted("http")
    const url = new URL(options.proxy)
    for (const proxy of [url, Redacted.make(url), Redacted.make(options.proxy), ` "${url}"\n`])
      yield* Tunnel.connect("a.test:80", { proxy })
    const head = "CONNECT a.test:80 HTTP/1.1\r\nHost: a.test:80\r\n\r\n"
    expect(requests.map((request) => request.head)).toEqual(Array(4).fill(head))
  })
})

describe("a name that is resolved here", () => {
  const names = withNames({ "a.test": ["::1", "127.0.0.2", "127.0.0.3"] })
  const failing = (...codes: Array<number | undefined>) =>
    scripted("socks5", {
      answer: () => (codes[0] === undefined ? codes.shift() : socksReply(codes.shift()!)) as any
    })

  itSimulated("is tried address by address, IPv4 first, after a refusal or silence", function* () {
    const { options, requests } = yield* failing(4, undefined, 0)
    yield* names(Tunnel.connect("a.test:80", { ...options, family: "ipv4" }))
    expect(requests.map((request) => request.target)).toEqual([
      "127.0.0.2:80",
      "127.0.0.3:80",
      `${"1".padStart(32, "0")}:80`
    ])
  })

  itSimulated("reports a refusal by the target, or else the first failure", function* () {
    for (const [codes, replyCode] of [
      [[4, 5, 3], 5],
      [[4, 1, 3], 4]
    ] as const) {
      const { options } = yield* failing(...codes)
      expect(yield* Effect.flip(names(Tunnel.connect("a.test:80", options)))).toMatchObject({ replyCode })
    }
  })

  itSimulated("is not tried again once the time is up, or the proxy has rejected the client", function* () {
    const silent = yield* failing()
    expect(yield* reasonOf(names(Tunnel.connect("a.test:80", { ...silent.options, timeout: 1000 })))).toBe(
      "Timeout"
    )
    let count = 0
    const port = yield* serving((connection) => {
      count++
      return Socket.writeAll(connection, Buffer.of(5, 0xff))
    })
    expect(yield* reasonOf(names(Tunnel.connect("a.test:80", optionsFor("socks5", port))))).toBe("Rejected")
    expect([silent.accepted.length, count]).toEqual([1, 1])
  })

  itSimulated("is given up after attemptTimeout", function* () {
    const dial = Tunnel.connect("a.test:80", { ...(yield* failing()).options, attemptTimeout: 700 })
    expect(yield* reasonOf(Effect.provide(dial, Resolver.layer({ lookup: () => Effect.never })))).toBe(
      "Timeout"
    )
    expect(yield* now).toBe(700)
  })

  itSimulated("fails before the proxy is dialled if it has no address", function* () {
    const { accepted, options } = yield* failing()
    expect(yield* reasonOf(names(Tunnel.connect("b.test:80", options)))).toBe("HostNotFound")
    expect(accepted).toEqual([])
  })
})

itSimulated("timeout covers both lookups, the proxy's answer and TLS with the target together", function* () {
  const afterwards = (connection: any) =>
    Effect.andThen(Effect.delay(Socket.writeAll(connection, socksReply(0)), 1000), Effect.never)
  const { port } = yield* scripted("socks5", { answer: () => undefined, afterwards })
  const lookup = () => Effect.delay(Effect.succeed([Addr.unsafeParseIp("127.0.0.1")]), 1000)
  for (const [timeout, _tag, address] of [
    [500, "ConnectError", "a.test:80"],
    [1500, "ConnectError", `proxy.test:${port}`],
    [2500, "ProxyError", "a.test:80"],
    [3500, "TlsError", `127.0.0.1:${port}`]
  ] as const) {
    const began = yield* now
    const dial = Tls.connect("a.test:80", { proxy: `socks5://proxy.test:${port}`, timeout })
    const error = yield* Effect.flip(Effect.provide(dial, Resolver.layer({ lookup })))
    expect(error).toMatchObject({ _tag, address, reason: "Timeout" })
    expect((yield* now) - began).toBe(timeout)
  }
})

itSimulated("an answer may be 16 KiB long, and no longer", function* () {
  const sized = (size: number) =>
    scripted("http", { answer: () => `${"HTTP/1.1 200 OK\r\nX: ".padEnd(size - 4, "x")}\r\n\r\n!` })
  const connection = yield* Tunnel.connect(target, (yield* sized(16_384)).options)
  expect(text(yield* Socket.read(connection))).toBe("!")
  expect(yield* reasonOf(Tunnel.connect(target, (yield* sized(16_385)).options))).toBe("LimitExceeded")
})

itSimulated("a reset by the proxy keeps its code, and is the cause", function* () {
  const { options } = yield* scripted("http", { answer: () => undefined, afterwards: reset })
  expect(yield* Effect.flip(Tunnel.connect(target, options))).toMatchObject({
    _tag: "ProxyError",
    reason: "ConnectionReset",
    code: "ECONNRESET",
    cause: { _tag: "ReadError" }
  })
})

itSimulated("the options of Tcp.connect apply to the socket to the proxy", function* () {
  const { options } = yield* scripted("socks5h")
  const connection = yield* Tunnel.connect("[::1]:80", { ...options, noDelay: true, family: "ipv4" })
  expect(yield* Socket.get(connection, Opt.NoDelay)).toBe(true)
})

itSimulated("an option that is wrong or would go unused is refused before anything is dialled", function* () {
  const { accepted, options, port } = yield* scripted("http")
  for (const [wrong, _tag] of [
    [{ proxy: "" }, "ProxyError"],
    [{ proxy: null }, "ProxyError"],
    [{ ...options, proxyTls: { ca } }, "ProxyError"],
    [{ ...options, proxyTimeout: 0 }, "ProxyError"],
    [{ ...optionsFor("https", port), proxyTls: { ca: "junk" } }, "ProxyError"],
    [{ ...options, timeout: -1 }, "ConnectError"],
    [{ proxyTls: { ca } }, "ConnectError"],
    [{ proxyTimeout: 1000 }, "ConnectError"]
  ] as const)
    expect(
      yield* Effect.flip(Tls.connect(`127.0.0.1:${port}`, wrong as any)),
      JSON.stringify(wrong)
    ).toMatchObject({
      _tag,
      reason: expect.stringMatching(/^(InvalidArgument|BadKey)$/)
    })
  expect(yield* reasonOf(Tunnel.connect(`127.0.0.1:${port}`, {} as any))).toBe("InvalidArgument")
  expect(accepted).toEqual([])
})
