// Puts what a program and its apps log into the story of their network, on either major of Effect.
import { isEffect4, KernelKey } from "@sockstate/core/siblings"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Layer from "effect/Layer"
import * as Logger from "effect/Logger"
import * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import { inspect } from "node:util"
import type { Wrap } from "../runtime/processor.js"
import type { World } from "../world/World.js"
import { MemoryKernel } from "./processes.js"

// By name at run time, since each major lacks the other's.
const member = <A>(owner: object, name: string): A => Reflect.get(owner, name) as A

interface LogEvent {
  readonly message: unknown
  /** Only on Effect 4. */
  readonly fiber?: { readonly context: Context.Context<never> }
}

interface Structured {
  readonly level?: string
  readonly logLevel?: string
  readonly cause: string | undefined
  readonly annotations: object
}

const structured = member<{ log(event: LogEvent): Structured }>(
  Logger,
  isEffect4 ? "formatStructured" : "structuredLogger"
)

const contextOf = ({ fiber }: LogEvent): Context.Context<never> => {
  if (fiber !== undefined) return fiber.context
  type Current = () => Option.Option<{ readonly currentContext: Context.Context<never> }>
  return Option.getOrUndefined(member<Current>(Fiber, "getCurrentFiber")())?.currentContext ?? Context.empty()
}

const longestLine = 1000

/** Cuts a log line or a note to the length that is kept. */
export const clipped = (text: string): string =>
  text.length > longestLine ? `${text.slice(0, longestLine)}…` : text

const show = (value: unknown): string =>
  typeof value === "string" || value instanceof Error
    ? String(value)
    : inspect(value, { breakLength: Infinity, compact: true, depth: 4 })

/** At once, unlike the rest of the record, since a program goes on to change the objects that it has logged. */
const lineOf = (event: LogEvent): string => {
  const { annotations, cause, level, logLevel } = structured.log(event)
  return [
    `${level ?? logLevel}:`,
    ...[event.message].flat().map(show),
    ...(cause === undefined ? [] : cause.split("\n", 1)),
    ...Object.entries(annotations).map(([key, value]) => `${key}=${show(value)}`)
  ].join(" ")
}

const loggerOf = (world: World): unknown =>
  Logger.make((event: LogEvent) => {
    const kernel = Option.getOrUndefined(Context.getOption(contextOf(event), KernelKey))
    if (!(kernel instanceof MemoryKernel) || kernel.process.world !== world) return
    const { machine, name } = kernel.process
    world.chronicle.journal.remark("log", [machine.name], `${name} ${clipped(lineOf(event))}`)
  })

/** Effect 4's. */
const currentLoggers = member<Effect.Effect<Set<unknown>>>(Logger, "CurrentLoggers")

/** Effect 3's `Logger.add` and `remove`. */
const change = (how: "add" | "remove", logger: unknown): Layer.Layer<never> =>
  member<(logger: unknown) => Layer.Layer<never>>(Logger, how)(logger)

/**
 * Adds a logger to those that are there, until the scope closes. Effect 4 keeps them all in one service, and a Layer
 * that provided it would undo a `Logger.layer` that it is merged with. So there it joins the present set, where it
 * ignores the fibers of everything but this network.
 */
export const recordLogs = (world: World): Effect.Effect<unknown, never, Scope.Scope> => {
  const logger = loggerOf(world)
  if (!isEffect4) return Layer.build(change("add", logger))
  return Effect.acquireRelease(
    Effect.map(currentLoggers, (loggers) => loggers.add(logger)),
    (loggers) => Effect.sync(() => loggers.delete(logger))
  )
}

/** Takes away the logger that Effect prints with by default, and the one that Effect 3's `runMain` puts in its place. */
export const withoutDefaultLogger: Wrap = (effect) => {
  if (!isEffect4) {
    const pretty = change("remove", member(Logger, "prettyLoggerDefault"))
    return Effect.provide(Effect.provide(effect, change("remove", Logger.defaultLogger)), pretty)
  }
  return Effect.flatMap(currentLoggers, (loggers) => {
    const others = new Set([...loggers].filter((logger) => logger !== Logger.defaultLogger))
    return Effect.provideService(effect, currentLoggers as never, others as never)
  })
}
