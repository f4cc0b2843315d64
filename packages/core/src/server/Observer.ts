// What a server tells of each connection: `onClose`, metrics and a span.
import type * as Clock from "effect/Clock"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type * as Exit from "effect/Exit"
import { errorsOf, isInterruptedOnly, millisOn, withSpan } from "../effect/compat.js"
import type { Endpoint } from "../engine/Endpoint.js"
import { Handle } from "../engine/Handle.js"
import { clientOf } from "../engine/peer.js"
import { endsOf, errorTypeOf, place, transportOf } from "../lifecycle/spans.js"
import { invalidArgument } from "../model/arguments.js"
import { codeOf } from "../model/errno.js"
import { isDeparture, peerErrorIn } from "./departures.js"
import { labelsOf, ServerMetrics } from "./ServerMetrics.js"
import type { Closed, CloseReason, ServeOptions } from "./serveTypes.js"

type AnyExit = Exit.Exit<unknown, unknown>

/** Effect's own, on each major. */
const isTimeout = (error: unknown): boolean => /^Timeout(Exception|Error)$/.test(Object(error)._tag)

/** On Effect 4, even a clean end fails the reader of a bridged socket. */
const isCleanEnd = (error: unknown): boolean => Object(Object(error).reason)._tag === "SocketCloseError"

const reasonOf = (exit: AnyExit, endpoint: Endpoint, isDraining: boolean): CloseReason => {
  if (exit._tag === "Failure" && isInterruptedOnly(exit.cause)) return "interrupted"
  const errors = exit._tag === "Failure" ? errorsOf(exit.cause).filter((error) => !isCleanEnd(error)) : []
  if (errors.length === 0) {
    // The handler may have dealt with the error itself.
    const { brokenBy, kernel } = endpoint
    if (brokenBy === undefined) return isDraining ? "drained" : "ended"
    return codeOf(kernel.driver.constants, brokenBy) === "ETIMEDOUT" ? "timed out" : "reset"
  }
  if (errors.every(isTimeout)) return "timed out"
  const [peer, own] = [String(clientOf(endpoint)), errors.map((error) => peerErrorIn(error))]
  if (!own.every((error) => isDeparture(error, peer))) return "failed"
  return own[0]!.reason === "Timeout" ? "timed out" : "reset"
}

const failedHandshakeOf = (
  exit: AnyExit,
  { filter }: Endpoint,
  awaitsHeader: boolean
): string | undefined => {
  if (exit._tag === "Failure" && isInterruptedOnly(exit.cause)) return undefined
  return awaitsHeader ? "proxy" : filter?.isEstablished === false ? "tls" : undefined
}

/** What the server knows of a connection as it closes. */
export interface Ending {
  /** The handler's, or that of its scope's finalizers if only they failed. */
  readonly exit: AnyExit
  /** Whether the server was stopping when the handler ended. */
  readonly isDraining: boolean
  /** It ended before its PROXY header was read. */
  readonly awaitsHeader: boolean
}

export class Observer {
  readonly metrics: ServerMetrics | undefined
  readonly #span: string | undefined
  readonly #onClose: ServeOptions<unknown, unknown>["onClose"]

  private constructor(
    { metrics = false, onClose, span = false }: ServeOptions,
    private readonly clock: Clock.Clock
  ) {
    if (onClose !== undefined && typeof onClose !== "function")
      throw invalidArgument("onClose", "a function", onClose)
    if (typeof span !== "boolean" && (typeof span !== "string" || span === ""))
      throw invalidArgument("span", "true, false or a name", span)
    this.metrics = metrics === false ? undefined : new ServerMetrics(labelsOf(metrics))
    this.#span = span === true ? "sockstate.connection" : span || undefined
    this.#onClose = onClose
  }

  /** Undefined if nobody wants to know. */
  static of(options: ServeOptions, clock: Clock.Clock): Observer | undefined {
    const observer = new Observer(options, clock)
    return (observer.metrics ?? observer.#span ?? observer.#onClose) === undefined ? undefined : observer
  }

  /** Wraps all of one connection's work, up to its close. `endingOf` is asked after that. */
  around<A, E, R>(
    connection: Handle,
    work: Effect.Effect<A, E, R>,
    endingOf: () => Ending
  ): Effect.Effect<A, E, R> {
    const { endpoint } = Handle.descriptorOf(connection)
    const began = millisOn(this.clock)
    const opened = this.metrics?.opened(endpoint) ?? Effect.void
    const observed = Effect.ensuring(
      Effect.andThen(opened, work),
      Effect.suspend(() => this.#closed(endpoint, began, endingOf()))
    )
    if (this.#span === undefined) return observed
    const attributes = { ...transportOf(connection), ...endsOf(connection) }
    return withSpan(observed, this.#span, attributes, { kind: "server", root: true })
  }

  #closed(
    endpoint: Endpoint,
    began: number,
    { awaitsHeader, exit, isDraining }: Ending
  ): Effect.Effect<void> {
    const closed: Closed = {
      peer: clientOf(endpoint),
      reason: reasonOf(exit, endpoint, isDraining),
      duration: Duration.millis(millisOn(this.clock) - began),
      bytesRead: endpoint.reads.bytes,
      bytesWritten: endpoint.writes.bytes
    }
    const steps = [
      this.metrics?.closed(endpoint, closed, failedHandshakeOf(exit, endpoint, awaitsHeader)) ?? Effect.void
    ]
    if (this.#span !== undefined) {
      const [error] = exit._tag === "Failure" ? errorsOf(exit.cause).filter((each) => !isCleanEnd(each)) : []
      steps.push(
        Effect.annotateCurrentSpan({
          ...place("client", closed.peer),
          ...(error !== undefined && { "error.type": errorTypeOf(peerErrorIn(error) ?? error) }),
          "sockstate.close.reason": closed.reason,
          "sockstate.bytes.read": closed.bytesRead,
          "sockstate.bytes.written": closed.bytesWritten
        })
      )
    }
    if (this.#onClose !== undefined)
      steps.push(callUser("onClose", () => this.#onClose!(closed) as Effect.Effect<unknown>))
    return steps.reduce((first, second) => Effect.andThen(first, second))
  }
}

/** Runs one of the user's callbacks. Its failure is logged, and does not stop the server. */
export const callUser = (name: string, call: () => Effect.Effect<unknown>): Effect.Effect<void> =>
  Effect.matchCauseEffect(Effect.suspend(call), {
    onSuccess: () => Effect.void,
    onFailure: (own) => Effect.logError(`The server's ${name} failed`, own)
  })
