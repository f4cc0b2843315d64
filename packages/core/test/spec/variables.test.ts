import { Config, ConfigProvider, Effect, Logger } from "effect"
import fc from "fast-check"
import { afterEach, expect, it, vi } from "vitest"

const isEffect4 = "callback" in Effect
const { SpecConfig }: any = await (isEffect4 ? import("sockstate/effect4") : import("sockstate/schema"))

afterEach(() => void vi.restoreAllMocks())

type Variables = Record<string, string>

/** The value or the error's text, and the warnings. */
const load = (config: any, env: Variables): { result: any; warnings: Array<string> } => {
  const warnings: Array<string> = []
  // On Effect 3 a Config logs through the default logger.
  vi.spyOn(console, "log").mockImplementation((line) => warnings.push(String(line).replaceAll("\\", "")))
  const logger = Logger.make(({ message }) => warnings.push(String(message)))
  const loading = isEffect4
    ? Effect.provide(
        config.parse(ConfigProvider.fromEnv({ env, preserveEmptyStrings: true } as any)),
        (Logger as any).layer([logger])
      )
    : ConfigProvider.fromMap(new Map(Object.entries(env)), { pathDelim: "_" }).load(config)
  const result = Effect.runSync(
    Effect.match(loading as any, { onFailure: String, onSuccess: (a) => a }) as any
  )
  return { result, warnings }
}

const listener = (env: Variables) => load(Config.withDefault(SpecConfig.Listener("S"), "default"), env)
const dialler = (env: Variables) => load(Config.withDefault(SpecConfig.Dialler("S"), "default"), env)

const service = (name: string, port = 80): Variables => ({
  [`${name}_SERVICE_HOST`]: "192.0.2.1",
  [`${name}_SERVICE_PORT`]: `${port}`,
  [`${name}_PORT`]: `tcp://192.0.2.1:${port}`,
  [`${name}_PORT_${port}_TCP`]: `tcp://192.0.2.1:${port}`,
  [`${name}_PORT_${port}_TCP_ADDR`]: "192.0.2.1"
})

const others = {
  ...service("S"),
  ...service("S_REPLICA"),
  ...service("S_ADDRESS"),
  S_PASSWORD: "hunter2",
  S_URL: "redis://:hunter2@a",
  S_TTL: "60",
  S_NODE: "a",
  S_PASS: "hunter2"
}

it.each<[Variables, unknown]>([
  [{ S: "a.test:1" }, { address: "a.test:1" }],
  [{ S: `{ "address": "a.test:1", "timeout": 5 }` }, { address: "a.test:1", timeout: 5 }],
  [
    { S_ADDRESS: "a.test:1", S_TIMEOUT: "5" },
    { address: "a.test:1", timeout: 5 }
  ],
  [{ S_ADDRESS_0: "a.test:1", S_ADDRESS_1: "b.test:1" }, { address: ["a.test:1", "b.test:1"] }],
  [{ S_PATH: "/run/a" }, { address: "/run/a" }]
])("%j is read without a warning beside any variables of Kubernetes and the app", (own, result) => {
  fc.assert(
    fc.property(fc.shuffledSubarray(Object.entries(others)), (some) => {
      const env = { ...Object.fromEntries(some), S_SERVICE_HOST: "192.0.2.1", ...own }
      expect(dialler(env)).toEqual({ result, warnings: [] })
    }),
    { seed: 1, numRuns: 4, examples: [[Object.entries(others)]] }
  )
})

it.each([
  ["S_BACKLOGG", "misspelling of BACKLOG"],
  ["S_BAKCLG", "misspelling of BACKLOG"],
  ["S_HSOT", "misspelling of HOST"],
  ["S_ADDR", "misspelling of ADDRESS"],
  ["S_OPTIONS_NO_DELAI", "misspelling of OPTIONS_NO_DELAY"],
  ["S_OPTION_NO_DELAY", "misspelling of OPTIONS_NO_DELAY"],
  ["S_OPTS_NO_DELAY", "misspelling of OPTIONS_NO_DELAY"],
  ["S_NO_DELAY", "misspelling of OPTIONS_NO_DELAY"],
  ["S_OPTIONS_PASSWORD", "names no socket option"],
  ["S_OPTIONS", "names no socket option"],
  ["S_PORT", "given in full"],
  ["S_HOST", "given in full"],
  ["S_ADDRESS_2", "given in full"],
  ["S_MODE", "does not apply"],
  ["S", "holds no description"]
])("%s is ignored with a warning that does not show its value", (name, reason) => {
  const { result, warnings } = listener({ S_ADDRESS: "[::1]:80", [name]: "hunter2" })
  expect(result).toEqual({ address: "[::1]:80" })
  expect(warnings).toEqual([expect.stringContaining(reason)])
  expect(warnings[0]).toContain(`"${name}" is ignored`)
  expect(warnings[0]).not.toContain("hunter2")
})

it("an address in parts outranks the app's port only when it is complete", () => {
  expect(listener({ S_ADDRESS_HOST: "::1", S_ADDRESS_PORT: "1", S_PORT: "2" }).result.address).toBe("[::1]:1")
  expect(listener({ S_ADDRESS_PORT: "1", S_HOST: "::1" }).result).toContain("give either")
})

it("the warnings are limited in number", () => {
  const many = Array.from({ length: 20 }, (_, index) => [`S_OPTIONS_X${index}`, "1"])
  expect(listener({ S: "80", ...Object.fromEntries(many) }).warnings).toHaveLength(16)
})

it.each<[Variables, RegExp]>([
  [{ S: "80", S_BACKLOG: "many" }, /BACKLOG/],
  [{ S: "80", S_MODE: "0660" }, /only to a path/],
  [{ S: "/run/a", S_MODE: "production" }, /octal/],
  [{ S: "80", S_ADDRESS: "81" }, /given twice/],
  [{ S: "80", S_HOST: "127.0.0.1" }, /give either/],
  [{ S_ADDRESS: "127.0.0.1", S_PORT: "80" }, /give either/],
  [{ S_PATH: "/run/a", S_PORT: "80" }, /give either/],
  [{ S: "{ nope", S_BACKLOG: "1" }, /line 1, column 3/],
  [{ S: "{ nope", S_BACKLOGG: "1" }, /BACKLOGG[^]*line 1, column 3/],
  [{ S: `{ "port": 80, "options": { "unicastHops": 9 } }`, S_FAMILY: "ipv4" }, /does not apply/],
  [{ S_BACKLOG: "1", S_ADRESS: "80" }, /missing.*misspelling of ADDRESS/],
  [{ ...others, S_HOST: "::1" }, /missing.*Kubernetes/]
])("a mistake in the description's own variables is refused: %#", (env, problem) => {
  const { result } = listener(env)
  expect(result).toMatch(problem)
  expect(result).not.toContain("hunter2")
})

it("variables add to a description in JSON, and override it", () => {
  const S = `{ "port": 80, "backlog": 1, "options": { "noDelay": true } }`
  expect(listener({ S, S_BACKLOG: "2", S_OPTIONS_KEEP_ALIVE: "1s" }).result).toEqual({
    address: 80,
    backlog: 2,
    options: { noDelay: true, keepAlive: 1000 }
  })
})

it("a path that looks like a document is still a path beside other keys", () => {
  expect(listener({ S: "/run/a # b", S_BACKLOG: "1" }).result).toEqual({ address: "/run/a # b", backlog: 1 })
})

it.each(["", " ", '""', "\r"])("a key that holds %j is unset", (blank) => {
  const names = ["S", "S_ADDRESS", "S_HOST", "S_PATH", "S_BACKLOG", "S_BACKLOGG", "S_OPTIONS_NO_DELAY"]
  const env = Object.fromEntries(names.map((name) => [name, blank]))
  expect(listener({ ...env, S_PORT: "80" })).toEqual({ result: { address: 80 }, warnings: [] })
  expect(dialler({ S_ADDRESS_0: "a.test:1", S_ADDRESS_1: blank, S_ADDRESS_2: "b.test:1" }).result).toEqual({
    address: ["a.test:1", "b.test:1"]
  })
})

it.each([others, { S: "" }, { S_ADDRESS: '""' }, { ...others, S: " " }])(
  "the default stands in when no variable is the description's: %#",
  (env) => {
    expect(listener(env)).toEqual({ result: "default", warnings: [] })
    expect(load(SpecConfig.Listener("S"), env).result).toMatch(/Missing data at S|unset or empty[^]*"S"/)
  }
)

it.each([{ S_ADRESS: "80" }, { S_PORT: "tcp://0.0.0.0:80" }])(
  "the default stands in for %j with a warning",
  (env) =>
    expect(listener(env)).toEqual({ result: "default", warnings: [expect.stringContaining("ADDRESS")] })
)

it("a number in another variable's name is not taken for the length of a list", () => {
  expect(listener({ S: "80", S_BUILD_4000000000: "a" }).result).toEqual({ address: 80 })
})

it.each(["", " ", '""'])("an address reader takes its default for %j", async (A) => {
  const { AddrConfig }: any = await (isEffect4
    ? import("sockstate/effect4")
    : import("sockstate/addr/schema"))
  expect(load(Config.withDefault(AddrConfig.IpSocket("A"), "default"), { A }).result).toBe("default")
  expect(load(Config.withDefault(AddrConfig.Prefixes("A"), "default"), { A }).result).toEqual([])
})

it.each([{ MY_DB: "a.test:1" }, { MY_DB_ADDRESS: "a.test:1" }])(
  "a prefix may have an underscore: %j",
  (env) =>
    expect(load(SpecConfig.Dialler("MY_DB"), { ...env, MY_DB_TIMEOUT: "5" }).result).toEqual({
      address: "a.test:1",
      timeout: 5
    })
)
