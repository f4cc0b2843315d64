// Decides, for each syscall, which of the plan's faults strike.
import { isSignedWithEcdsa } from "../model/ecdsa.js"
import { type Code, Errno } from "../model/linux.js"
import type { Syscall } from "../model/planTypes.js"
import type { Path } from "../record/entries.js"
import { pathText } from "../record/wording.js"
import type { Machine } from "./Machine.js"
import type { Stage } from "./Stage.js"

// After one of these a real connection is gone for good.
const fatal: ReadonlySet<string> = new Set(["ECONNRESET", "ECONNABORTED", "EPIPE", "ETIMEDOUT"])

/** Whether an errno says only that the call must be tried again later. */
export const meansWait = (code: Code): boolean =>
  code === "EAGAIN" || code === "EINPROGRESS" || code === "EALREADY"

/** The error of a call that the plan made fail. */
export class InjectedErrno extends Errno {}

/** The socket of a call that a fault may strike. */
interface Victim {
  readonly kind: string
  readonly family: string
  readonly path: Path | undefined
  abort(code: Code): void
  takeError(): unknown
  notify(): void
}

export class Injector {
  /** For each entry of `errors`, how many calls it has matched. */
  readonly #matched: Array<number> = []
  readonly #transfers = { recv: 0, send: 0 }
  /** The calls that had to wait. Their next attempt is still the same call. */
  readonly #waiting = new WeakMap<Victim, Set<Syscall>>()

  constructor(private readonly world: Stage) {}

  /** Runs one attempt at a call, unless a fault takes its place. */
  attempt<A>(machine: Machine, call: Syscall, sock: Victim | undefined, run: () => A): A {
    const isRetry = sock !== undefined && this.#waiting.get(sock)?.delete(call) === true
    try {
      if (!isRetry) this.#strike(machine, call, sock)
      return run()
    } catch (thrown) {
      if (sock !== undefined && thrown instanceof Errno && meansWait(thrown.code))
        this.#waiting.set(sock, (this.#waiting.get(sock) ?? new Set<Syscall>()).add(call))
      throw thrown
    }
  }

  #strike(machine: Machine, call: Syscall, sock: Victim | undefined): void {
    const { isCalm, plan, streams, struck } = this.world
    if (isCalm) return
    const transfers = call === "send" || call === "recv"
    let code: Code | undefined
    for (const [index, error] of (plan.errors ?? []).entries()) {
      if (error.call !== call || (error.host ?? machine.name) !== machine.name) continue
      const count = (this.#matched[index] = (this.#matched[index] ?? 0) + 1)
      const random = streams.of("error", `${machine.name} ${call} ${error.code}`)
      if ((error.nth ?? count) === count && random.chance(error.chance ?? 1)) code ??= error.code
    }
    const mayReset =
      transfers && plan.resets !== undefined && sock!.kind === "stream" && sock!.family !== "unix"
    if (mayReset && streams.of("reset", machine.name).chance(plan.resets)) code ??= "ECONNRESET"
    if (code === undefined) return
    struck.add(code === "ECONNRESET" ? "reset" : "error")
    this.world.chronicle.log(`fault: the next call fails with ${code}`)
    const where = sock?.path === undefined ? "" : ` (${pathText(sock.path)})`
    const line = `fault: ${call} on ${machine.name} fails with ${code}${where}`
    if (!meansWait(code)) this.world.chronicle.journal.remark("fault", [machine.name], line)
    if (transfers && fatal.has(code)) {
      sock!.abort(code)
      sock!.takeError()
    }
    // No edge would follow an EAGAIN that was made up.
    sock?.notify()
    this.world.stir()
    throw new InjectedErrno(code)
  }

  /** How many of the bytes that a stream could move now it does move. */
  shorten(machine: Machine, call: "recv" | "send", bytes: Uint8Array): number {
    const { length } = bytes
    const { plan, streams, struck } = this.world
    const random = streams.of(call, machine.name)
    const [sizes, chance] =
      call === "recv" ? [plan.readSizes, plan.shortReads] : [plan.writeSizes, plan.shortWrites]
    const scripted = sizes?.[this.#transfers[call]++]
    // Where such a flight is cut would depend on its length, and so would every later draw.
    if (scripted === undefined && isSignedWithEcdsa(bytes)) return length
    // Squared, so that very short transfers, which break the most, are common.
    const limit =
      scripted ?? (random.chance(chance) ? 1 + Math.floor(random.next() ** 2 * (length - 1)) : length)
    if (limit >= length) return length
    struck.add(call === "recv" ? "shortRead" : "shortWrite")
    this.world.chronicle.log(() => `fault: the next call moves ${limit} of ${length} bytes`)
    return limit
  }
}
