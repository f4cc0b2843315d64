// Writes a call sequence of the testkit as a program, with a variable for each handle and a line for each call.
import { Effect } from "effect"
import type { Calls } from "sockstate/testkit"
import { isEffect4 } from "../../../../test/support/effect.js"
import { Session } from "../../../testkit/src/sequences/Session.js"

export interface Step {
  readonly callee: string
  /** The variable of its socket, if it takes one. */
  readonly self?: string
  readonly args: ReadonlyArray<string>
  /** The pattern that takes its result; undefined if it fails. */
  readonly gives: string | undefined
}

const openers: Record<Calls.Protocol, [string, string]> = {
  tcp4: ["Tcp.socket", "ipv4"],
  tcp6: ["Tcp.socket", "ipv6"],
  udp4: ["Udp.socket", "ipv4"],
  udp6: ["Udp.socket", "ipv6"],
  unixStream: ["Unix.socket", "stream"],
  unixDatagram: ["Unix.socket", "datagram"],
  unixSeqpacket: ["Unix.socket", "seqpacket"]
}

const text = (value: unknown) => JSON.stringify(value)
const trying = (op: string) => `Socket.try${op[0]!.toUpperCase()}${op.slice(1)}`

const callOf = (call: Calls.Call, address: string, passed: string): [string, ...Array<string>] => {
  switch (call.op) {
    case "open":
      return [openers[call.protocol][0], text(openers[call.protocol][1])]
    case "pair":
      return ["Unix.pair", text(call.kind)]
    case "bind":
    case "connect":
      return [`Socket.${call.op}`, address]
    case "listen":
      return ["Socket.listen", text({ backlog: call.backlog })]
    case "accept":
      return [trying(call.op)]
    case "write":
    case "send":
      return [trying(call.op), text(call.text)]
    case "sendTo":
      return [trying(call.op), text(call.text), address]
    case "pass":
      return ["Socket.trySendMsg", `{ data: "@", fds: [${passed}] }`]
    case "shutdown":
      return ["Socket.shutdown", text(call.direction)]
    case "set":
      return ["Socket.set", `Opt.${call.option}`, text(call.option === "Linger" && call.on ? 0 : call.on)]
    case "get":
      return ["Socket.get", `Opt.${call.option}`]
    default:
      return "maxBytes" in call ? [trying(call.op), text({ maxBytes: call.maxBytes })] : [`Socket.${call.op}`]
  }
}

/** Runs a sequence to learn its sockets, its addresses and which calls fail. It ends at a call that waits. */
export const stepsOf = (calls: ReadonlyArray<Calls.Call>) =>
  Effect.gen(function* () {
    const session = new Session({ ports: [2000, 2001], directory: "/site" })
    const { addressOf } = session
    let address = ""
    const noting: typeof addressOf = (target, socket) =>
      Effect.map(addressOf(target, socket), (found) => {
        address = text(String(found))
        return found
      })
    // With no other to pick, a socket passes itself.
    Object.assign(session, { addressOf: noting, pick: () => undefined })
    const steps: Array<Step> = []
    for (const call of calls) {
      const line = yield* session.step(call)
      if (line.endsWith("no socket")) continue
      // The sockets that arrive in a message have no call of their own to name them.
      if (line.endsWith("gives waits") || /sockets: \[#/.test(line)) break
      const [before, after] = line.split(" gives ")
      const [self] = before!.match(/#\d+/g)?.map((name) => name.replace("#", "s")) ?? []
      const made = after?.match(/#\d+/g)?.map((name) => name.replace("#", "s")) ?? []
      const [callee, ...args] = callOf(call, address, self!)
      const gives = after === undefined ? undefined : made.length === 2 ? `[${made}]` : (made[0] ?? "")
      steps.push({ callee, args, gives, ...(self && { self }) })
    }
    return steps
  })

const dataFirst = ({ args, callee, self }: Step) => `${callee}(${[self ?? [], args].flat().join(", ")})`
const dataLast = ({ args, callee }: Step) => (args.length === 0 ? callee : `${callee}(${args.join(", ")})`)

const usual = `import { Cause, Effect, Exit, pipe } from "effect"; import { Opt, Socket, Tcp, Udp, Unix } from "sockstate"`
const [settle, failure] = isEffect4 ? ["result", "failure"] : ["either", "left"]

const generator = (
  steps: ReadonlyArray<Step>,
  write: (step: Step) => string,
  failing: (call: string, line: number) => string
) =>
  steps.map((step, index) =>
    step.gives === undefined
      ? failing(write(step), index + 3)
      : `${step.gives && `const ${step.gives} = `}yield* ${write(step)};`
  )

/**
 * Each gives a program's lines: its imports, an opening, one for each step, and an ending. The program goes on
 * only the way that the sequence went, gives each error to `failed`, and ends in "done".
 */
export const spellings: Record<string, (steps: ReadonlyArray<Step>) => Array<string>> = {
  "a generator, data-first": (steps) => [
    usual,
    "const program = Effect.gen(function* () {",
    ...generator(steps, dataFirst, (call, line) => `failed(${line}, yield* Effect.flip(${call}));`),
    `return "done" })`
  ],
  "Effect.fn, data-last, with branches": (steps) => [
    usual,
    `const program = Effect.fn("program")(function* () {`,
    ...generator(
      steps,
      (step) => (step.self ? `${step.self}.pipe(${dataLast(step)})` : dataFirst(step)),
      (call, line) =>
        line % 2 === 0
          ? `{ const exit = yield* ${call}.pipe(Effect.exit); if (Exit.isSuccess(exit)) return; failed(${line}, Cause.squash(exit.cause)) }`
          : `{ const tried = yield* Effect.${settle}(${call}); if (tried._tag !== "${isEffect4 ? "Failure" : "Left"}") return; failed(${line}, tried.${failure}) }`
    ),
    `return "done" })()`
  ],
  "nested callbacks, with namespaces": (steps) => [
    `import * as Fx from "effect"; import * as Net from "sockstate"`,
    "const { Effect: E } = Fx, { Opt } = Net, program =",
    ...steps.map((step, index) => {
      const call = step.self ? `Fx.pipe(${step.self}, Net.${dataLast(step)})` : `Net.${dataFirst(step)}`
      return step.gives === undefined
        ? `E.flatMap(E.matchEffect(${call}, { onSuccess: E.die, onFailure: (error) => E.sync(() => failed(${index + 3}, error)) }), () =>`
        : `E.${index % 2 === 0 ? "flatMap" : "andThen"}(${call}, (${step.gives}) =>`
    }),
    `E.succeed("done")${")".repeat(steps.length)}`
  ]
}
