// The requests that were sent and are not yet fully answered, and the two ways to find the one that a reply is for.
import { describe } from "@sockstate/addr/siblings"
import { refuse } from "../model/Fault.js"
import type { Call } from "./calls.js"
import type { Settings } from "./settings.js"

export interface InFlight {
  readonly size: number
  /** Checks that a request can be told from those in flight, and gives its key. */
  keyOfRequest(message: unknown): unknown
  keyOfReply(reply: unknown): unknown
  add(key: unknown, call: Call): void
  get(key: unknown): Call | undefined
  delete(key: unknown): void
  values(): Iterable<Call>
}

class InOrder implements InFlight {
  size = 0
  #first: Call | undefined = undefined
  #last: Call | undefined = undefined

  keyOfRequest(): void {}

  keyOfReply(): void {}

  add(_: unknown, call: Call): void {
    if (this.size++ === 0) this.#first = call
    else this.#last!.next = call
    this.#last = call
  }

  get(): Call | undefined {
    return this.#first
  }

  delete(): void {
    const first = this.#first!
    this.#first = first.next
    first.next = undefined
    if (--this.size === 0) this.#last = undefined
  }

  *values(): Iterable<Call> {
    for (let call = this.#first; call !== undefined; call = call.next) yield call
  }
}

class ById extends Map<unknown, Call> implements InFlight {
  constructor(private readonly id: NonNullable<Settings["id"]>) {
    super()
  }

  keyOfRequest(message: unknown): unknown {
    const key: unknown = this.id.request(message)
    if (typeof key !== "string" && typeof key !== "number" && typeof key !== "bigint")
      throw refuse("InvalidArgument", `its id must be a string or a number, not ${describe(key)}`)
    if (!this.has(key)) return key
    throw refuse("InvalidArgument", `a request with the id ${describe(key)} is still unanswered`, {
      cure: "Give each request a new id, also when you repeat one that timed out."
    })
  }

  keyOfReply(reply: unknown): unknown {
    return this.id.reply(reply)
  }

  add(key: unknown, call: Call): void {
    this.set(key, call)
  }
}

export const inFlightFor = ({ id }: Settings): InFlight => (id === undefined ? new InOrder() : new ById(id))
