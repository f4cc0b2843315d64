import * as Legacy from "@effect/schema"
import * as Current from "effect"
import { Addr } from "sockstate/addr"
import { AddrConfig, AddrSchema } from "sockstate/addr/schema"
import { AddrSchema as LegacyAddrSchema } from "sockstate/addr/schema-legacy"
import { describe, expect, it } from "vitest"

const { Config, ConfigProvider, Effect, FastCheck } = Current

describe.each([
  ["effect/Schema", Current, AddrSchema],
  ["@effect/schema", Legacy, LegacyAddrSchema]
])("%s", (_, { Arbitrary, JSONSchema, Schema }: any, schemas) => {
  it("decodes text and encodes it canonically", () => {
    const Server = Schema.Struct({ listen: schemas.IpSocket })
    const server = Schema.decodeSync(Server)({ listen: "[0::00A]:80" })
    expect(server.listen).toEqual(Addr.unsafeParse("[::a]:80"))
    expect(Schema.encodeSync(Server)(server)).toEqual({ listen: "[::a]:80" })
  })

  it("reports the parser's own message", () => {
    expect(() => Schema.decodeSync(schemas.Addr)("1.2.3.4:99999")).toThrow("the port 99999 is above 65535")
    expect(() => Schema.decodeSync(schemas.Ipv4)("::1")).toThrow("expected an IPv4 address")
    expect(() => Schema.encodeSync(schemas.SocketV6)(Addr.unsafeParse("1.2.3.4:5"))).toThrow("SocketV6")
  })

  it.each(Object.entries(schemas))(
    "%s generates values that round-trip and fit its JSON Schema",
    (_, schema) => {
      const json = JSONSchema.make(Schema.Struct({ address: schema })).properties.address
      expect(json.type).toBe("string")
      expect(json.format ?? json.pattern ?? json.anyOf ?? json.maxLength).toBeDefined()
      FastCheck.assert(
        FastCheck.property(Arbitrary.make(schema), (address) => {
          const text = Schema.encodeSync(schema)(address)
          expect(text).toMatch(new RegExp(json.pattern ?? "."))
          expect(Schema.decodeSync(schema)(text)).toEqual(address)
        }),
        { seed: 1 }
      )
    }
  )
})

describe("Config", () => {
  const read = (value: string) =>
    Effect.withConfigProvider(
      AddrConfig.IpSocket("LISTEN"),
      ConfigProvider.fromMap(new Map([["LISTEN", value]]))
    )

  it("reads an address", () => {
    expect(Effect.runSync(read("[::]:8080")).port).toBe(8080)
  })

  it.each([
    ["IpSocket", '"8080"', "[::]:8080"],
    ["SocketV4", ":8080", "0.0.0.0:8080"],
    ["Addr", "udp://1.2.3.4:5\r", "1.2.3.4:5"],
    ["Ip", "'[::1]'", "::1"],
    ["Unix", '"/run/a.sock"', "/run/a.sock"],
    ["Prefixes", '"10.0.0.0/8, ::1"', "10.0.0.0/8,::1/128"]
  ])("%s reads %j", (name, value, meant) => {
    const provider = ConfigProvider.fromMap(new Map([["A", value]]))
    expect(String(Effect.runSync(Effect.withConfigProvider((AddrConfig as any)[name]("A"), provider)))).toBe(
      meant
    )
  })

  const orDefault = (config: Current.Config.Config<unknown>, A: unknown) =>
    Effect.runSync(Effect.merge(ConfigProvider.fromJson({ A }).load(Config.withDefault(config, "default"))))

  it.each(Object.entries(AddrConfig).filter(([name]) => name !== "Prefixes" && name !== "Unix"))(
    "%s takes its default for an empty variable, and not for a wrong one",
    (_, reader) => {
      for (const blank of ["", '""', "\r", " "]) expect(orDefault(reader("A"), blank)).toBe("default")
      expect(String(orDefault(reader("A"), "http://a"))).toMatch(/Invalid data at A/)
    }
  )

  it("keeps an empty variable where it is a value", () => {
    expect(orDefault(AddrConfig.Prefixes("A"), "")).toEqual([])
    expect(String(orDefault(AddrConfig.Unix("A"), ""))).toBe("unix:")
  })

  it("refuses a list with one empty item, and does not replace it with the default", () => {
    const list = Config.array(AddrConfig.Ip(), "A")
    expect(orDefault(list, "")).toBe("default")
    expect(String(orDefault(list, ["::1", ""]))).toMatch(/Invalid data at A.*empty/)
    const loading = ConfigProvider.fromMap(new Map([["A", "::1,,::2"]])).load(Config.withDefault(list, []))
    expect(String(Effect.runSync(Effect.merge(loading)))).toMatch(/Invalid data at A.*an item of the list/)
  })

  it("names the variable and the problem", () => {
    expect(String(Effect.runSync(Effect.flip(read("1.2.3.4"))))).toMatch(/LISTEN.*the port is missing/)
  })
})
