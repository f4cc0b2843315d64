// Compiles and runs the program of each how-to guide, as its page has it, in an app on each Effect major.
import { Cause, Effect, Fiber, Option } from "effect"
import { spawnSync } from "node:child_process"
import * as fs from "node:fs"
import { tmpdir } from "node:os"
import { dirname, join } from "node:path"
import { Opt, Socket, Tcp, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { afterAll, beforeAll, describe, expect, test, type TestContext } from "vitest"
import { attributesOf, collector } from "./support/collector.js"
import { it, text, until } from "./support/effect.js"
import { haproxy } from "./support/haproxy.js"
import { child, curl, fromRoot, outputOf } from "./support/processes.js"
import { needTool } from "./support/tools.js"

const guides = fs.readdirSync(fromRoot("docs/how-to")).map((file) => file.replace(/\.md$/, ""))

/** The contents of a guide's fenced blocks whose info string matches. */
const blocks = (guide: string, info: RegExp) =>
  [...fs.readFileSync(fromRoot(`docs/how-to/${guide}.md`), "utf8").matchAll(/^```(.*?)\n(.*?)^```$/gms)]
    .filter((match) => info.test(match[1]!))
    .map((match) => match[2]!)

const shown = (guide: string, language: string) => blocks(guide, new RegExp(`^${language}$`))[0]!.trim()

const programOf = (guide: string, major: number) => {
  const [code] = blocks(guide, new RegExp(`^ts(?! effect[^${major}])`))
  if (code!.includes("Effect.run")) return code!
  // The page gives only the lines that replace the first ones of Effect 3's program.
  const rest = blocks(guide, /^ts effect3/)[0]!.split("\n")
  return code + rest.slice(code!.split("\n").length - 1).join("\n")
}

const dependencies = {
  3: { "": ["effect", "@effect/platform", "@effect/opentelemetry", "vitest", "@types/node"] },
  4: { "": ["@types/node"], "test/vitest4": ["effect", "vitest"] }
}

const compilerOptions = { strict: true, module: "nodenext", types: ["node"], skipLibCheck: true }

const line = (connection: Socket.ByteStream) => Effect.map(Socket.readLine(connection), Option.getOrNull)

const needSignals = (context: TestContext) => {
  if (process.platform === "win32") context.skip("Windows has no SIGTERM")
}

describe.each([3, 4] as const)("on Effect %i", (major) => {
  let app: string
  const tested = new Set<string>()

  beforeAll(() => {
    app = fs.mkdtempSync(join(tmpdir(), "how-to-"))
    // A copy, so that it finds the app's Effect rather than this checkout's.
    for (const path of ["package.json", "dist"])
      fs.cpSync(fromRoot(path), join(app, "node_modules/sockstate", path), { recursive: true })
    for (const [owner, names] of Object.entries(dependencies[major]))
      for (const name of names) {
        const link = join(app, "node_modules", name)
        fs.mkdirSync(dirname(link), { recursive: true })
        fs.symlinkSync(fs.realpathSync(join(fromRoot(owner), "node_modules", name)), link, "junction")
      }
    fs.writeFileSync(join(app, "package.json"), JSON.stringify({ type: "module" }))
    fs.writeFileSync(join(app, "tsconfig.json"), JSON.stringify({ compilerOptions }))
    for (const guide of guides) fs.writeFileSync(join(app, `${guide}.ts`), programOf(guide, major))
    const tsc = fromRoot("test/compilers/node_modules/typescript7/bin/tsc")
    const { status, stderr, stdout } = spawnSync(process.execPath, [tsc], { cwd: app, encoding: "utf8" })
    expect({ status, errors: stdout + stderr }).toEqual({ status: 0, errors: "" })
  }, 300_000)

  afterAll(() => fs.rmSync(app, { recursive: true, force: true }))

  const run = (guide: string, ...args: Array<unknown>) =>
    child(process.execPath, [`${guide}.js`, ...args], { cwd: app })

  /** Starts a guide's server on a free port, and waits until it listens. */
  const server = (guide: string, ...args: Array<unknown>) =>
    Effect.gen(function* () {
      const started = yield* run(guide, "127.0.0.1:0", ...args)
      return { ...started, address: (yield* started.line).replace("Listening on ", "") }
    })

  const guide = (name: string, claim: string, body: (name: string, context: TestContext) => Generator) => {
    tested.add(name)
    it(`${name}: ${claim}`, (context) => body(name, context), 300_000)
  }

  for (const each of ["request-reply", "mutual-tls", "starttls"])
    guide(each, "it prints what the page shows", function* (name) {
      expect(yield* outputOf(run(name))).toBe(shown(name, "text"))
    })

  guide(
    "graceful-shutdown",
    "a begun request is answered, and an idle client let go",
    function* (name, context) {
      needSignals(context)
      const { address, line: logged, output, process } = yield* server(name)
      const [idle, busy] = [yield* Tcp.connect(address), yield* Tcp.connect(address)]
      // Half of the drain's time, so that an end at the deadline does not pass.
      yield* Socket.set(idle, Opt.ReadTimeout, "10 seconds")
      yield* Socket.writeAll(busy, "report\n")
      expect(yield* logged).toBe("Working on report")
      process.kill("SIGTERM")
      expect(yield* line(idle)).toBe(null)
      expect(yield* Effect.flip(Tcp.connect(address))).toMatchObject({ reason: "ConnectionRefused" })
      expect(text(yield* Socket.readToEnd(busy))).toBe("done: report\n")
      expect(yield* output).toBe("Stopped")
    }
  )

  guide("reconnect", "it outlasts a refusal, a reset and an early EOF, and resumes", function* (name) {
    const bound = yield* Socket.bind(yield* Tcp.socket("ipv4"), "127.0.0.1:0")
    const client = yield* run(name, yield* Socket.localAddress(bound))
    expect(yield* client.line).toMatch(/^Could not connect: /)
    const listener = yield* Socket.listen(bound)
    const feed = (request: string, lines: string) =>
      Effect.gen(function* () {
        const connection = yield* Socket.accept(listener)
        expect(yield* line(connection)).toBe(request)
        yield* Socket.writeAll(connection, lines)
        return connection
      })
    const first = yield* feed("AFTER 0", "one\n")
    while ((yield* client.line) !== "1: one");
    yield* Socket.close(yield* Socket.set(first, Opt.Linger, 0))
    yield* Socket.close(yield* feed("AFTER 1", "two\nthr"))
    yield* feed("AFTER 2", "three\nEND\n")
    expect(yield* client.output).toBe(
      "Disconnected: ConnectionReset\n2: two\nDisconnected: UnexpectedEnd\n3: three"
    )
  })

  guide("service-layer", "both users share one connection, which the Layer closes", function* (name) {
    const { address, listener } = yield* Fixtures.tcpListener()
    const client = yield* run(name, address)
    const connection = yield* Socket.accept(listener)
    for (const word of ["socket", "port"]) {
      expect(yield* line(connection)).toBe(`DEFINE ${word}`)
      yield* Socket.writeAll(connection, `${word} means something\n`)
    }
    expect(yield* line(connection)).toBe(null)
    expect(yield* client.output).toBe("socket means something\nport means something")
  })

  guide(
    "development-certificates",
    "curl trusts the server only with the authority",
    function* (name, context) {
      const url = `https://${(yield* server(name)).address}/`
      expect(yield* curl(context, "--cacert", join(app, "dev-ca.pem"), url)).toBe("hello over TLS")
      // 60 is curl's exit code for a certificate that it cannot verify.
      expect(Cause.pretty(yield* Effect.flip(Effect.sandbox(curl(context, url))))).toContain("ended with 60")
      if (process.platform !== "win32") expect(fs.statSync(join(app, "dev-key.pem")).mode & 0o077).toBe(0)
    }
  )

  guide("restart", "no request fails, even if a successor gives up", function* (name, context) {
    if (process.platform === "win32") context.skip("Windows passes no descriptors")
    const path = yield* Fixtures.socketPath
    const old = yield* server(name, path)
    const ask = (connection: Socket.ByteStream) =>
      Effect.andThen(Socket.writeAll(connection, "who?\n"), line(connection))
    const answers = new Set<string | null>()
    let isOver = false
    const load = yield* Effect.forkScoped(
      Effect.gen(function* () {
        while (!isOver) answers.add(yield* Effect.scoped(Effect.flatMap(Tcp.connect(old.address), ask)))
      })
    )
    const early = yield* Tcp.connect(old.address)
    yield* until(() => answers.size > 0)

    yield* Effect.scoped(Effect.flatMap(Unix.connect(path), Socket.read))
    expect(yield* old.line).toBe(`Listening on ${old.address}`)

    const successor = yield* server(name, path)
    expect(successor.address).toBe(old.address)
    expect(yield* ask(early)).toBe(`served by ${old.process.pid}`)
    yield* Socket.close(early)
    yield* old.output
    answers.add(yield* Effect.flatMap(Tcp.connect(old.address), ask))
    isOver = true
    yield* Fiber.join(load)
    expect([...answers]).toEqual([old, successor].map(({ process }) => `served by ${process.pid}`))
  })

  guide(
    "metrics-and-tracing",
    "a collector gets the metrics and the nested spans",
    function* (name, context) {
      needSignals(context)
      const { all, baseUrl } = yield* collector
      const { address, output, process } = yield* server(name, baseUrl)
      expect(text(yield* Effect.scoped(Effect.flatMap(Tcp.connect(address), Socket.readToEnd())))).toBe(
        "hello\n"
      )
      process.kill("SIGTERM")
      yield* output
      const named = (kind: string, name: string) => all(kind).findLast((each) => each.name === name)
      expect(named("Spans", "greet").parentSpanId).toBe(named("Spans", "sockstate.connection").spanId)
      const [accepted] = named("Metrics", "sockstate.server.accepted").sum.dataPoints
      expect(Number(accepted.asDouble ?? accepted.asInt)).toBe(1)
      expect(attributesOf(accepted)).toMatchObject({ server: "greeter" })
    }
  )

  guide("behind-a-proxy", "through haproxy, the server names the client", function* (name, context) {
    const { address } = yield* server(name)
    const front = yield* haproxy(context, "", shown(name, "text").replace(/^server app \S+/, address))
    const connection = yield* Tcp.connect(front)
    expect(yield* line(connection)).toBe(`You are ${yield* Socket.localAddress(connection)}`)
  })

  guide("test-http-under-faults", "both of its tests pass in vitest", function* (name) {
    fs.writeFileSync(join(app, "vitest.config.mjs"), `export default { test: { include: ["${name}.ts"] } }`)
    const args = ["node_modules/vitest/vitest.mjs", "run", "--reporter=dot", "--reporter=json"]
    yield* outputOf(child(process.execPath, [...args, "--outputFile.json=report.json"], { cwd: app }))
    const report = JSON.parse(fs.readFileSync(join(app, "report.json"), "utf8"))
    expect(report).toMatchObject({ numPassedTests: 2, numTotalTests: 2 })
  })

  guide("wireshark", "the page's command decrypts the capture", function* (name, context) {
    const [tool, ...args] = shown(name, "sh").split(" ")
    const tshark = needTool(context, tool!)
    yield* outputOf(run(name))
    expect(yield* outputOf(child(tshark, args, { cwd: app }))).toMatch(/PING.*PONG/s)
  })

  test("every guide has a test", () => expect([...tested].toSorted()).toEqual(guides.toSorted()))
})
