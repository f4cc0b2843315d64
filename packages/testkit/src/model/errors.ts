import * as Data from "effect/Data"
import { captures } from "./captures.js"
import type { Plan } from "./planTypes.js"

/** The program used something that the in-memory network does not model. It is always a defect. */
export class UnmodelledError extends Data.TaggedError("UnmodelledError")<{ readonly message: string }> {}

/** A network's options or fault plan are wrong. It is a defect of the test. */
export class NetworkOptionsError extends Data.TaggedError("NetworkOptionsError")<{
  readonly message: string
}> {}

/** A program failed on the in-memory network. The message has the seed, and tells what led to the failure. */
export class SimulationError extends Data.TaggedError("SimulationError")<{
  /** Replays the run, with the same fault plan. */
  readonly seed: number
  readonly trace: ReadonlyArray<string>
  /** The whole plan of the run, with its seed. */
  readonly plan?: Plan | undefined
  /** The messages and faults up to the failure, as `Network.diagram` gives them. */
  readonly diagram?: string | undefined
  /** The error or defect of the program or an app, a `PropertyError`, a `DeadlockError` or a `LeakError`. */
  readonly cause: unknown
  readonly message: string
}> {
  /** The packets up to the failure, as `Network.pcap` gives them. Undefined if no single run failed. */
  get pcap(): Uint8Array | undefined {
    return captures.get(this.trace)?.()
  }
}

/** Under `clock: "auto"`, nothing could ever wake the program. */
export class DeadlockError extends Data.TaggedError("DeadlockError")<{
  /** Each call that waits on a socket. */
  readonly waiting: ReadonlyArray<{ readonly host: string; readonly call: string }>
  readonly message: string
}> {}

/** An invariant of `Network.always` did not hold, or no run reached a mark of `Network.sometimes`. */
export class PropertyError extends Data.TaggedError("PropertyError")<{
  /** The name of the invariant or mark. */
  readonly property: string
  /** What the check threw or failed with, if it did. */
  readonly cause?: unknown
  readonly message: string
}> {}

/** One open descriptor. */
export interface OpenDescriptor {
  readonly fd: number
  /** What it refers to; for a socket, its state and addresses. */
  readonly description: string
}

/** Descriptors were left open. The message names each. */
export class LeakError extends Data.TaggedError("LeakError")<{
  readonly leaked: ReadonlyArray<OpenDescriptor>
  readonly message: string
}> {}

/** A stream broke a rule of the conformance suite. */
export class ConformanceError extends Data.TaggedError("ConformanceError")<{
  /** The name of the check. */
  readonly check: string
  readonly message: string
  readonly cause?: unknown
}> {}
