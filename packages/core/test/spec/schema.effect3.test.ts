import { ConfigProvider, Effect, Schema } from "effect"
import { SpecConfig, SpecSchema } from "sockstate/schema"
import { vi } from "vitest"
import { specSuite } from "../../../../test/support/specs.js"

specSuite({
  SpecConfig,
  SpecSchema,
  decode: (schema: any, input: unknown) => Schema.decodeUnknown(schema)(input),
  fromJson: (config: any, json: unknown) => ConfigProvider.fromJson(json).load(config),
  fromEnv: (config: any, variables: Record<string, string>) =>
    Effect.acquireUseRelease(
      Effect.sync(() => Object.entries(variables).forEach((entry) => vi.stubEnv(...entry))),
      () => ConfigProvider.fromEnv().load(config),
      () => Effect.sync(() => vi.unstubAllEnvs())
    )
})
