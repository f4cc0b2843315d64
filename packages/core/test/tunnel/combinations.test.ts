import { Cause, Effect, Exit, Redacted, Tracer } from "effect"
import { inspect } from "node:util"
import { Setup, Socket, Tls, Tunnel } from "sockstate"
import { dialer } from "sockstate/node"
import { describe, expect } from "vitest"
import { captureLogs, interruptedAtStep, isEffect4, it, reasonOf } from "../../../../test/support/effect.js"
import { inBothPlaces, next, rest, serving } from "../../../../test/support/netSockets.js"
import { itSimulated } from "../../../../test/support/simulation.js"
import { reset } from "../../../../test/support/sockets.js"
import { authority, ca, stranger } from "../../../../test/support/tls.js"
import { Handle } from "../../src/engine/Handle.js"
import {
  login,
  optionsFor,
  password,
  proxyIdentity,
  schemes,
  scripted,
  socksReply,
  user,
  withNames
} from "./proxies.js"

const targets = Effect.runSync(
  authority.issue(["a.test", "b.test", "xn--bcher-kva.test", "127.0.0.9", "::9"])
)
const names = withNames(
  Object.fromEntries(["a.test", "b.test", "bücher.test", "proxy.test"].map((name) => [name, ["127.0.0.1"]]))
)

/** Plays a TLS server that sends the name which it was asked for (SNI). */
const tellsName = (keys: any) => (plain: any) =>
  Effect.gen(function* () {
    const secure = yield* Tls.server(plain, keys)
    yield* Socket.writeAll(secure, (yield* Tls.session(secure)).servername ?? "none")
  })

inBothPlaces((it) => {
  describe.each(schemes)("TLS through %s://", (scheme) => {
    it("names and verifies the target", function* () {
      const { options } = yield* scripted(scheme, { afterwards: tellsName(targets) })
      for (const [target, sni] of [
        ["A.test:443", "a.test"],
        ["bücher.test:443", "xn--bcher-kva.test"],
        ["127.0.0.9:443", "none"],
        ["[::9]:443", "none"]
      ] as const) {
        expect(yield* rest(yield* names(Tls.connect(target, { ...options, ca })))).toBe(sni)
        expect(yield* rest(yield* Tls.client(yield* names(Tunnel.connect(target, options)), { ca }))).toBe(
          sni
        )
      }
    })

    it("refuses the proxy's own certificate, unless servername asks for it", function* () {
      const { options } = yield* scripted(scheme, { afterwards: tellsName(proxyIdentity) })
      for (const proxy of [options.proxy, options.proxy.replace("127.0.0.1", "proxy.test")])
        for (const target of ["a.test:443", "127.0.0.9:443"]) {
          const tunnel = names(Tunnel.connect(target, { ...options, proxy }))
          expect(yield* reasonOf(Tls.client(yield* tunnel, { ca }))).toBe("WrongName")
          yield* Tls.client(yield* tunnel, { ca, servername: "proxy.test" })
        }
    })
  })
})

itSimulated("a session is resumed for the same target through any proxy, and for no other", function* () {
  const afterwards = tellsName(yield* Tls.serverContext(targets))
  const [one, two] = [yield* scripted("http", { afterwards }), yield* scripted("https", { afterwards })]
  const sessionCache = yield* Tls.sessionCache
  for (const [{ options }, target, resumed] of [
    [one, "a.test:443", false],
    [one, "b.test:443", false],
    [one, "a.test:444", false],
    [one, "a.test:443", true],
    [two, "b.test:443", true]
  ] as const) {
    const connection = yield* Tls.connect(target, { ...options, ca, sessionCache })
    yield* rest(connection)
    expect((yield* Tls.session(connection)).resumed, target).toBe(resumed)
  }
})

itSimulated("an https:// proxy is verified by proxyTls alone, before it gets the credentials", function* () {
  const { port, requests } = yield* scripted("https")
  const { proxy } = optionsFor("https", port, login)
  for (const [options, reason] of [
    [{ proxy, ca }, "Untrusted"],
    [{ proxy, insecureSkipVerify: true, proxyTls: { ca: stranger.ca } }, "Untrusted"],
    [{ proxy: proxy.replace("127.0.0.1", "b.test"), proxyTls: { ca } }, "WrongName"]
  ] as const) {
    const error = yield* Effect.flip(names(Tls.connect("a.test:443", options)))
    expect(error).toMatchObject({ _tag: "ProxyError", reason, cause: { _tag: "TlsError" } })
  }
  expect(requests).toEqual([])
})

describe.each(["socks5", "https"] as const)("an interruption of a dial through %s://", (scheme) => {
  it("closes the socket at every step before the tunnel stands", function* () {
    const { port, requests } = yield* scripted(scheme)
    let interrupted = 0
    for (let step = 1, isWhole = false; !isWhole; step++) {
      let [socket, isOpen]: [any, boolean] = [undefined, false]
      const setup = Setup.tap((made: any) => Effect.sync(() => (socket = made)))
      const dial = Tunnel.connect("a.test:80", { ...optionsFor(scheme, port, login), setup })
      const look = () =>
        Effect.sync(() => (isOpen = socket !== undefined && !Handle.descriptorOf(socket).closed))
      const before = requests.length
      isWhole = Exit.isSuccess(yield* interruptedAtStep(Effect.onExit(names(dial), look), step))
      if (isOpen) expect(requests.length, `step ${step}`).toBeGreaterThan(before)
      else if (socket !== undefined) interrupted++
    }
    expect(interrupted).toBeGreaterThan(50)
  })
})

const recording = Effect.map(Effect.tracer, (usual: any) => {
  const spans: Array<any> = []
  const span = (...args: Array<unknown>) => spans[spans.push(usual.span(...args)) - 1]
  const tracer = Tracer.make(isEffect4 ? ({ span } as any) : { span, context: (run) => run() })
  return { spans, traced: Effect.withTracer(tracer) }
})

const parentOf = ({ parent }: any) => parent?.value

describe("the span of a dial", () => {
  const byDialer = (target: string, options: any) =>
    Effect.flatMap(dialer(options), ({ connect }) => {
      const [host, port] = target.split(":")
      return next(connect(Number(port), host), "connect")
    })
  const trusting = (target: string, options: any) => Tls.connect(target, { ...options, ca })

  for (const [name, dial, handshakes] of [
    ["Tunnel.connect", Tunnel.connect, 0],
    ["Tls.connect", trusting, 1],
    ["Node.dialer", byDialer, 0]
  ] as const)
    for (const scheme of ["socks5", "https", undefined] as const) {
      if (scheme === undefined && name === "Tunnel.connect") continue
      itSimulated(
        `is the only root of ${name} through ${scheme ?? "no proxy"}, and names the target`,
        function* () {
          const afterwards = tellsName(targets)
          const { options, port } = scheme
            ? yield* scripted(scheme, { afterwards })
            : { options: {}, port: yield* serving(afterwards) }
          const { spans, traced } = yield* recording
          const targetPort = scheme ? 443 : port
          yield* traced(names((dial as any)(`a.test:${targetPort}`, options)))
          const [root, ...others] = spans
          expect([root.name, root.kind]).toEqual(["sockstate.dial", "client"])
          expect(Object.fromEntries(root.attributes)).toMatchObject({
            "server.address": "a.test",
            "server.port": targetPort,
            "network.peer.port": port
          })
          for (const span of others) expect(parentOf(span), span.name).toBe(root)
          const count = (step: string) => others.filter((span) => span.name === `sockstate.${step}`).length
          expect(["dial", "lookup", "connect", "tls"].map(count)).toEqual(
            scheme === "https" ? [0, 0, 1, handshakes + 1] : [0, 2, 1, handshakes]
          )
        }
      )
    }
})

itSimulated("credentials reach no error, span, log or inspection", function* () {
  const token = btoa(`${user}:${password}`)
  const proxies: Array<object> = []
  for (const scheme of schemes) {
    const refusals = scheme.startsWith("socks")
      ? [socksReply(1), password]
      : [...[user, password, token].map((secret) => `HTTP/1.1 407 Not ${secret}\r\n\r\n`), `${password}\r\n`]
    for (const script of [
      { afterwards: tellsName(targets) },
      { answer: () => undefined },
      { answer: () => undefined, afterwards: reset },
      ...refusals.map((refusal) => ({ answer: () => refusal }))
    ])
      proxies.push(optionsFor(scheme, (yield* scripted(scheme, script)).port, login))
  }
  const urls = [
    `http://${login}127.0.0.1:9`,
    `http://${login}nowhere.test`,
    `https://${login}`,
    `ftp://${login}a`
  ]
  const malformed = [
    `${login}a`,
    `http://${user}:${password}`,
    `http://${user}:${password}/x@a`,
    `http://${user}:${password}%@a`
  ]
  for (const proxy of [...urls, ...malformed]) proxies.push({ proxy }, { proxy: Redacted.make(proxy) })

  const [{ spans, traced }, logs] = [yield* recording, yield* captureLogs]
  const seen: Array<unknown> = []
  for (const options of proxies as Array<any>) {
    for (const dial of [
      Tunnel.connect("a.test:443", options),
      Tls.connect("a.test:443", { ...options, ca, typo: 1 })
    ]) {
      const exit = yield* Effect.exit(logs.logged(traced(names(dial))))
      seen.push(exit, JSON.stringify(exit), Exit.isFailure(exit) && Cause.pretty(exit.cause))
    }
    seen.push(yield* logs.next)
    const socket = (yield* names(dialer(options))).connect(443, "a.test")
    seen.push(
      yield* Effect.raceFirst(next(socket, "error"), next(socket, "connect")),
      inspect(socket, { depth: 8 })
    )
  }
  seen.push(spans.map(({ attributes, events, status }) => [attributes, events, status]))
  const shown = inspect(seen, { depth: 14, showHidden: true, maxArrayLength: null, maxStringLength: null })
  expect(shown).toContain('answered 407 "***"')
  for (const secret of [user, password, token]) expect(shown.includes(secret), secret).toBe(false)
})

describe("Node.dialer", () => {
  itSimulated("does not pass TLS with the proxy off as TLS with the target", function* () {
    const { options } = yield* scripted("https")
    const socket: any = (yield* dialer(options)).connect(80, "a.test")
    yield* next(socket, "connect")
    expect([socket.encrypted, socket.authorized, socket.alpnProtocol]).toEqual([
      undefined,
      undefined,
      undefined
    ])
  })

  itSimulated("gives a refusal Node's code, with the ProxyError as its cause", function* () {
    for (const [replyCode, code] of [
      [1, "EPROTO"],
      [2, "EACCES"],
      [3, "ENETUNREACH"],
      [4, "EHOSTUNREACH"],
      [5, "ECONNREFUSED"]
    ] as const) {
      const { options } = yield* scripted("socks5h", { answer: () => socksReply(replyCode) })
      const error = yield* next((yield* dialer(options)).connect(80, "a.test"), "error")
      expect(error).toMatchObject({ code, cause: { _tag: "ProxyError", replyCode } })
    }
  })

  itSimulated("applies a library's family to the target, and not to the proxy", function* () {
    const { options, requests } = yield* scripted("socks5")
    const { connect } = yield* dialer(options).pipe(withNames({ "a.test": ["127.0.0.9", "::9"] }))
    yield* next(connect({ host: "a.test", port: 80, family: 6 }), "connect")
    expect(requests[0]!.target).toBe(`${"9".padStart(32, "0")}:80`)
  })

  itSimulated(
    "refuses a Unix socket, which would go round the proxy, and a host with a line break",
    function* () {
      const { accepted, options } = yield* scripted("http")
      const { connect } = yield* dialer(options)
      expect(yield* next(connect("/tmp/socket"), "error")).toMatchObject({ code: "ENOTSUP" })
      expect(yield* next(connect(80, "a.test\r\nX: y"), "error")).toMatchObject({ code: "EINVAL" })
      expect(accepted).toEqual([])
    }
  )
})
