// Checks a network's options. A mistake in them would otherwise pass for a run without faults.
import { anyDuration, Fault, invalidArgument, oneOf, wholeNumber } from "@sockstate/core/siblings"
import * as Console from "effect/Console"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { NetworkOptionsError } from "./errors.js"
import { errnos } from "./linux.js"
import type { Crash, Failure, Fate, FaultKind, Partition, Plan, Syscall, Trigger } from "./planTypes.js"

/** Runs checks, and throws what they refuse as a `NetworkOptionsError`. */
export const checked = <A>(run: () => A): A => {
  try {
    return run()
  } catch (thrown) {
    if (!(thrown instanceof Fault) || typeof thrown.why === "number") throw thrown
    throw new NetworkOptionsError({ message: `Could not set up the network: ${thrown.why[1]}.` })
  }
}

/** A warning and no error, since programs that pass such an option have been released. */
export const warnOfUnknown = (
  owner: string,
  options: object,
  known: ReadonlyArray<string>
): Effect.Effect<void> =>
  Effect.forEach(
    Object.keys(options).filter((key) => !known.includes(key)),
    (key) => Console.warn(`${owner} has no option "${key}", and ignores it. It takes ${known.join(", ")}.`),
    { discard: true }
  )

export const millisOf = (what: string, input: unknown): number =>
  Duration.toMillis(anyDuration(what, input ?? 0))

const syscalls: ReadonlyArray<Syscall> = [
  "socket",
  "bind",
  "listen",
  "connect",
  "accept",
  "send",
  "recv",
  "shutdown",
  "close",
  "dup",
  "getsockopt",
  "setsockopt"
]
const fates: ReadonlyArray<Fate> = ["deliver", "lose", "duplicate", "delay"]

type Check = (what: string, value: unknown) => unknown

const whole =
  (min: number): Check =>
  (what, value) =>
    wholeNumber(what, value, min, Number.MAX_SAFE_INTEGER)

const chance: Check = (what, value) => {
  if (!(typeof value === "number" && value >= 0 && value <= 1))
    throw invalidArgument(what, "from 0 to 1", value)
}

const flag: Check = (what, value) => {
  if (typeof value !== "boolean") throw invalidArgument(what, "true or false", value)
}

export const finite: Check = (what, value) =>
  wholeNumber(`${what}, in milliseconds,`, Math.ceil(millisOf(what, value)), 0, 2 ** 40)

export const text: Check = (what, value) => {
  if (typeof value !== "string") throw invalidArgument(what, "a string", value)
}

export const listOf =
  (check: Check): Check =>
  (what, value) => {
    if (!Array.isArray(value)) throw invalidArgument(what, "an array", value)
    for (const [index, item] of value.entries()) check(`${what}[${index}]`, item)
  }

const fields =
  <A>(checks: { readonly [Key in keyof A]-?: Check }, ...required: Array<keyof A & string>): Check =>
  (what, value) => {
    if (typeof value !== "object" || value === null) throw invalidArgument(what, "an object", value)
    for (const key of new Set([...Object.keys(value), ...required])) {
      const check = checks[oneOf(`each key of ${what}`, key, Object.keys(checks)) as keyof A]
      const field: unknown = Reflect.get(value, key)
      if (field !== undefined || required.includes(key as never)) check(`${what}.${key}`, field)
    }
  }

export const checkPlan = (plan: Plan, hosts: ReadonlyArray<string>): void => {
  const host: Check = (what, value) => oneOf(what, value, hosts)
  const code: Check = (what, value) => {
    if (!errnos.has(value as string))
      throw invalidArgument(what, `the name of an errno, such as "EPIPE"`, value)
  }
  const twoHosts: Check = (what, value) => {
    listOf(host)(what, value)
    wholeNumber(`the number of hosts in ${what}`, new Set(value as Array<string>).size, 2, 2)
  }
  const failure = fields<Failure>(
    { call: (what, value) => oneOf(what, value, syscalls), code, nth: whole(1), chance, host },
    "call",
    "code"
  )
  const on: Check = (what, value) => {
    const event: Check = (key, name) => oneOf(key, name, ["sending", "sent", "point"])
    fields<Trigger>({ host, event, nth: whole(1), name: text }, "host", "event")(what, value)
    const { event: kind, name } = value as Trigger
    if ((kind === "point") !== (name !== undefined))
      throw invalidArgument(`${what}.name`, "given for a point, and for no other event", name)
  }
  const span = { on, after: millisOf, lasting: millisOf }
  fields<Plan>({
    version: (what, value) => wholeNumber(what, value, 3, 3),
    seed: whole(Number.MIN_SAFE_INTEGER),
    errors: listOf(failure),
    shortReads: chance,
    shortWrites: chance,
    readSizes: listOf(whole(1)),
    writeSizes: listOf(whole(1)),
    resets: chance,
    loss: chance,
    duplication: chance,
    reordering: chance,
    datagrams: listOf((what, value) => oneOf(what, value, fates)),
    latency: millisOf,
    jitter: finite,
    shuffle: flag,
    partitions: listOf(
      fields<Partition>({ between: twoHosts, ...span, oneWay: flag, delay: finite }, "between")
    ),
    crashes: listOf(
      fields<Crash>(
        { host, ...span, how: (what, value) => oneOf(what, value, ["crash", "kill", "pause"]) },
        "host"
      )
    ),
    until: finite,
    descriptorLimit: whole(0)
  })("faults", plan)
}

/** The keys, at any depth of a plan, that hold a duration. */
export const durationKeys: ReadonlySet<string> = new Set([
  "latency",
  "jitter",
  "after",
  "lasting",
  "delay",
  "until"
])

/** The same plan as JSON can hold it. */
export const inMillis = <A extends object>(plan: A): A =>
  Object.fromEntries(
    Object.entries(plan).flatMap(([key, value]): Array<[string, unknown]> => {
      if (value === undefined) return []
      if (key === "partitions" || key === "crashes") return [[key, (value as Array<object>).map(inMillis)]]
      return [[key, durationKeys.has(key) ? Math.min(millisOf(key, value), Number.MAX_SAFE_INTEGER) : value]]
    })
  ) as A

/** Neighbours with the same timing are one fault: a host cut off from several, or a split. */
export const groupsOf = (partitions: ReadonlyArray<Partition>): Array<Array<Partition>> => {
  const groups: Array<Array<Partition>> = []
  let last: string | undefined
  for (const partition of partitions) {
    const timing = JSON.stringify(inMillis({ ...partition, between: undefined }))
    if (timing === last) groups.at(-1)!.push(partition)
    else groups.push([partition])
    last = timing
  }
  return groups
}

export const kindOf = (group: ReadonlyArray<Partition | Crash>): FaultKind => {
  const first = group[0]!
  if ("host" in first) return first.how ?? "crash"
  if (first.delay !== undefined) return "delay"
  if (group.length === 1) return "partition"
  const isInAll = (host: string): boolean => group.every((each) => (each as Partition).between.includes(host))
  return first.between.some(isInAll) ? "isolation" : "split"
}
