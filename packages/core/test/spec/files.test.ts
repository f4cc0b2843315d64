// Descriptions as people save and spell them.
import { Effect } from "effect"
import { Opt, Socket, Spec, Tcp } from "sockstate"
import { expect, test } from "vitest"
import { captureLogs, it } from "../../../../test/support/effect.js"

const parse = (input: unknown): any => Effect.runSync(Spec.parseListener(input))
const failure = (input: unknown, parser: any = Spec.parseListener): any =>
  Effect.runSync(Effect.flip(parser(input)))
const bare = (fields: object) => Object.assign(Object.create(null), fields)

const file = `// The café's server\r\n{\r\n  "port": 80, /* plain */\r\n  "options": { "TCP_NODELAY": 1, },\r\n}\r\n`
const utf16 = Buffer.from(`\ufeff${file}`, "utf16le")

test.each<[string, unknown]>([
  ["text", file],
  ["one line after a comment", '/* web */ {"port": 80, "options": {"noDelay": true}}'],
  ["UTF-8", Buffer.from(file)],
  ["UTF-8 with a mark", new TextEncoder().encode(`\ufeff${file}`).buffer],
  ["UTF-16LE", utf16],
  ["UTF-16BE", Buffer.from(utf16).swap16()],
  ["in single quotes", `'{"port": 80, "options": {"noDelay": true}}'`],
  ["in double quotes", JSON.stringify('{"port": 80, "options": {"noDelay": true}}')],
  ["objects with no prototype", bare({ address: bare({ port: 80n }), options: bare({ noDelay: '"on"' }) })]
])("a description as %s", (_, input) => {
  expect(parse(input)).toEqual({ address: 80, options: { noDelay: true } })
})

test.each<[unknown, string, number?, number?]>([
  ["", "it is empty"],
  [Buffer.from("\ufeff\r\n"), "it is empty"],
  ["// nothing yet", "empty but for comments"],
  ['# web\n{"port": 80}', "a # comment", 1, 1],
  ['{\n  "port": 80 # web\n}', "a # comment", 2, 14],
  ["/run/a.sock # web", "a # comment"],
  ['// web\n{"port": 80\n "backlog": 1}', 'a "," is missing', 3, 2],
  ["{'port': 80}", "double quotes", 1, 2],
  ["{port: 80}", "double quotes", 1, 2],
  ["port: 80\nbacklog: 1", "YAML", 1, 1],
  ["[web]\nport = 80", "TOML", 1, 2],
  ['\n\n{"port": 80,\n "options": {"noDelai": 1}}', "no such option", 4, 14],
  ["/run/a.sock\n/run/b.sock", "not JSON", 1, 1],
  [Buffer.from(file, "latin1"), "not UTF-8", 1, 11],
  [utf16.subarray(2), "without a byte order mark"],
  [utf16.toString(), "wrong encoding", 1, 1],
  [new Map([["port", 80]]), "plain object"]
])("a wrong file is named as such: %j", (input, problem, line, column) => {
  const error = failure(input)
  expect([error.problem, error.line, error.column]).toEqual([expect.stringContaining(problem), line, column])
})

test("text that only resembles a document is still a path", () => {
  for (const address of ["//run/a.sock", "/*.sock", "/run/{a}#1.sock"])
    expect(parse(address)).toEqual({ address })
})

test.each(["a:1, b:2,", '"a:1","b:2"', "'a:1,\n b:2'", '["tcp://a:1", {"host": "b", "port": 2}]'])(
  "a list as %j",
  (input) => {
    expect(Effect.runSync(Spec.parseDialler(input))).toEqual({ address: ["a:1", "b:2"] })
  }
)

it("of a key given twice the last counts, and a warning names it", function* () {
  const { logged, next } = yield* captureLogs
  expect(yield* logged(Spec.parseListener('{"port": 1,\n"port": 2}'))).toEqual({ address: 2 })
  expect(yield* next).toEqual({ level: "warn", message: expect.stringContaining('"port" again at line 2') })
})

test.each<[string, unknown, string, unknown]>([
  ...["64k", "64 KiB", "64kB", "65536 bytes", "0x10000"].map((size): any => [
    "SO_RCVBUF",
    size,
    "receiveBufferSize",
    65_536
  ]),
  ["sendBufferSize", "1.5 MiB", "sendBufferSize", 1_572_864],
  ...["1m30s", "1 minute, 30 seconds", "PT1M30S", "pt1,5m", "P0DT90S"].map((time): any => [
    "linger",
    time,
    "linger",
    90_000
  ]),
  ["userTimeout", "P1W", "userTimeout", 604_800_000],
  ["keepAlive", "yes", "keepAlive", true],
  ["keepAlive", 1, "keepAlive", 1],
  ["SO_KEEPALIVE", 1, "keepAlive", true],
  ["TCP_KEEPIDLE", "60s", "keepAlive", 60_000],
  ["TCP_USER_TIMEOUT", 500, "userTimeout", 500],
  ["TCP_USER_TIMEOUT", 0, "userTimeout", false],
  ["SO_LINGER", 0, "linger", 0],
  ["SO_RCVTIMEO", "1s", "readTimeout", 1000],
  ["ip_ttl", 3, "ttl", 3],
  ["IPV6_UNICAST_HOPS", 3, "unicastHops", 3],
  ["IP_TOS", 3, "tos", 3],
  ["IPV6_TCLASS", 3, "trafficClass", 3]
])("%s as %j", (name, given, proper, meant) => {
  const spec = parse({ port: 1, options: { [name]: given } })
  expect([spec.options, parse(JSON.stringify(spec))]).toEqual([{ [proper]: meant }, spec])
})

test("C's two keep-alive options make one", () => {
  const pairs = [
    { SO_KEEPALIVE: 1, TCP_KEEPIDLE: "9s" },
    { TCP_KEEPIDLE: "9s", SO_KEEPALIVE: 1 },
    { SO_KEEPALIVE: 0, TCP_KEEPIDLE: "9s" }
  ]
  expect(pairs.map((options) => parse({ port: 1, options }).options.keepAlive)).toEqual([9000, 9000, false])
})

test.each<[object, string]>([
  [{ TCP_KEEPIDLE: 60 }, 'give its unit, as in "60s"'],
  [{ linger: "P1M" }, "no fixed length"],
  [{ linger: "1:30" }, "with its units"],
  [{ linger: "1m30" }, "a duration"],
  [{ linger: "30s1m" }, "a duration"],
  [{ sendBufferSize: "64 kbit" }, "number of bytes"],
  [{ sendBufferSize: "4G" }, "number of bytes"],
  [{ mark: "1k" }, "whole number"],
  [{ noDelay: true, TCP_NODELAY: false }, "given twice"]
])("%j is refused", (options, problem) => {
  expect(failure({ port: 1, options }).problem).toContain(problem)
})

it("keep-alive that is simply on has the system's idle time", function* () {
  const [plain, timed] = [yield* Tcp.listen("127.0.0.1:0", { keepAlive: true }), yield* Tcp.socket("ipv4")]
  const usual: any = yield* Socket.get(plain, Opt.KeepAlive)
  expect(usual._tag).toBe("Some")
  expect(yield* Socket.get(yield* Socket.set(timed, Opt.KeepAlive, true), Opt.KeepAlive)).toEqual(usual)
})

test("what is past a limit is refused, and the limit stated", () => {
  const deep = Array.from({ length: 20_000 }).reduce((inner) => [inner], [])
  const cases: Array<[unknown, string]> = [
    [" ".repeat(5_000_000), "larger than 4 MiB"],
    [`{"address":${"[".repeat(100_000)}`, "more than 16 deep"],
    [{ address: deep }, "expected text"],
    [{ address: "a:1", options: { multicastInterfaceV4: deep, linger: deep } }, "does not apply"],
    [{ address: "a:1", options: { attachFilter: Array.from({ length: 5000 }) } }, "more than 4096"],
    [`${"a,".repeat(100_000)}/`, "more than 1024"]
  ]
  for (const [input, problem] of cases) expect(failure(input, Spec.parseDialler).problem).toContain(problem)
})
