// What the schemas and Config readers of both majors must do.
import { Config, Effect, Schema } from "effect"
import { expect } from "vitest"
import { it } from "./effect.js"

const mentions =
  (...words: Array<string>) =>
  (message: string) =>
    words.every((word) => message.includes(word))

export const specSuite = ({ SpecConfig, SpecSchema, decode, fromEnv, fromJson }: any) => {
  const listener = { address: "[::]:8080", backlog: 64, options: { noDelay: true, keepAlive: 30_000 } }
  const messageOf = (effect: any) => Effect.map(Effect.flip(effect), String)

  it("a schema decodes a description, encodes it as plain JSON, and names the path of a mistake", function* () {
    const App = Schema.Struct({ web: SpecSchema.Listener })
    const app = yield* decode(App, {
      web: { host: "::", port: "8080", backlog: 64, options: { NoDelay: "yes", keepAlive: "30 seconds" } }
    })
    expect(Schema.encodeSync(App)(app)).toEqual({ web: listener })
    expect(yield* messageOf(decode(App, { web: { port: 1, options: { broadcast: true } } }))).toSatisfy(
      mentions("web", "options", "broadcast", "does not apply")
    )
  })

  it("Config reads a description from variables, from one variable, or from JSON", function* () {
    const config = SpecConfig.Listener("WEB")
    const variables = {
      WEB_ADDRESS: " [::]:8080 ",
      WEB_BACKLOG: "64",
      WEB_OPTIONS_NO_DELAY: "true",
      WEB_OPTIONS_KEEP_ALIVE: "30 seconds",
      WEBSITE: "x"
    }
    expect(yield* fromEnv(config, variables)).toEqual(listener)
    expect(yield* fromEnv(config, { WEB: JSON.stringify(listener) })).toEqual(listener)
    expect(yield* fromEnv(config, { WEB: "8080", WEB_BACKLOG: "1" })).toEqual({ address: 8080, backlog: 1 })
    expect(yield* fromJson(SpecConfig.Listener("web"), { web: listener })).toEqual(listener)

    const dialler = {
      address: ["a.test:1", "b.test:2"],
      attemptTimeout: 2000,
      options: { keepAlive: 1000, keepAliveCount: 3 }
    }
    expect(yield* fromJson(SpecConfig.Dialler("db"), { db: dialler })).toEqual(dialler)
    expect(
      yield* fromEnv(SpecConfig.Dialler("DB"), {
        DB_ADDRESS: "a.test:1, b.test:2",
        DB_ATTEMPT_TIMEOUT: "2s",
        DB_OPTIONS_KEEP_ALIVE: "1s",
        DB_OPTIONS_KEEP_ALIVE_COUNT: "3"
      })
    ).toEqual(dialler)

    const receiver = {
      address: 5353,
      options: { addMembershipV4: { group: "224.0.0.251", interface: "eth0" } }
    }
    expect(yield* fromJson(SpecConfig.Receiver("dns"), { dns: receiver })).toEqual(receiver)
    expect(
      yield* fromEnv(SpecConfig.Receiver("DNS"), {
        DNS_PORT: "5353",
        DNS_OPTIONS_ADD_MEMBERSHIP_V4_GROUP: "224.0.0.251",
        DNS_OPTIONS_ADD_MEMBERSHIP_V4_INTERFACE: "eth0"
      })
    ).toEqual(receiver)
  })

  it("Config takes quotes, sizes, C names and an address in parts", function* () {
    const variables = {
      W_ADDRESS_HOST: "::1",
      W_ADDRESS_PORT: '"80"',
      W_OPTIONS_SO_RCVBUF: "'64k'",
      W_OPTIONS_TCP_NODELAY: "1"
    }
    expect(yield* fromEnv(SpecConfig.Listener("W"), variables)).toEqual({
      address: "[::1]:80",
      options: { receiveBufferSize: 65_536, noDelay: true }
    })
    expect(yield* messageOf(fromEnv(SpecConfig.Listener("W"), { W: "{ nope" }))).toSatisfy(
      mentions("line 1, column 3")
    )
  })

  it("Config takes a default only when nothing is set", function* () {
    const config = Config.withDefault(SpecConfig.Listener("WEB"), "default")
    expect(yield* fromEnv(config, { OTHER: "1" })).toBe("default")
    expect(yield* messageOf(fromEnv(config, { WEB_BACKLOG: "1" }))).toSatisfy(mentions("address", "missing"))
  })
}
