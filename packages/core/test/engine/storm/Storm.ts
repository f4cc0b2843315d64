// Keeps a number of connections open, while fibers do to them whatever the seed chooses.
import { Effect } from "effect"
import { turn, upTo } from "../../../../../test/support/effect.js"
import { Random } from "../../../../testkit/src/model/Random.js"
import { actions } from "./actions.js"
import { largestBody } from "./Ledger.js"
import { live } from "./life.js"
import { Link, type Step } from "./Link.js"

const openAtOnce = 24
const strikesPerTurn = 24

/** It has stalled if no connection ends for this long. */
const patienceMillis = 60_000

export class Storm extends Random {
  readonly counts: Record<string, number> = {}
  opened = 0
  private readonly open = new Set<Link>()
  /** The connections that may be struck, with how many strikes each has left and what ends its wait. */
  private readonly exposed: Array<{ readonly link: Link; left: number; readonly leave: () => void }> = []
  private failure: Error | undefined
  private onFailure = (): void => {}
  private lastEnd = performance.now()

  /** Does one thing to one connection. */
  readonly strike: Step = Effect.suspend(() => {
    const { exposed } = this
    if (exposed.length === 0) return Effect.void
    const target = this.pick(exposed)
    // Little is left to learn from one that is closed.
    target.left -= target.link.isClosed ? 8 : 1
    if (target.left > 0) return this.pick(actions)(target.link) ?? Effect.void
    exposed.splice(exposed.indexOf(target), 1)
    return Effect.sync(target.leave)
  })

  pick<A>(choices: ReadonlyArray<A>): A {
    return choices[this.below(choices.length)]!
  }

  /** A count of bytes, which with the given probability may be more than the kernel's buffers hold. */
  size(large: number): number {
    return this.below(this.chance(large) ? largestBody : this.pick([20, 500, 10_000]))
  }

  count(event: string): void {
    this.counts[event] = (this.counts[event] ?? 0) + 1
  }

  fail({ history, id, isHarsh, kind }: Link, cause: unknown): void {
    const subject = `connection ${id} (${kind}${isHarsh ? ", harsh" : ""})`
    this.failure ??= new Error(`${subject}: ${cause}\nIts last events: ${history.join("; ")}`, { cause })
    this.onFailure()
  }

  /** Opens connections for as long as `wantsMore`. After a failure it does not wait for the others, which may never end. */
  run(wantsMore: () => boolean): Promise<void> {
    let isOver = false
    const connections = Effect.forEach(upTo(openAtOnce), () => Effect.gen(() => this.keepOpen(wantsMore)), {
      concurrency: "unbounded"
    })
    const strikes = Effect.gen(() => this.keepStriking(() => isOver))
    return new Promise<void>((resolve, reject) => {
      this.onFailure = () => reject(this.failure)
      Effect.runPromise(connections as any).then(() => resolve(), reject)
      Effect.runPromise(strikes as any).catch(reject)
    }).finally(() => (isOver = true))
  }

  *keepStriking(isOver: () => boolean): Generator<any, void, any> {
    for (; !isOver(); yield* turn) {
      for (let count = this.below(2 * strikesPerTurn); count > 0; count--) yield* this.strike
      if (performance.now() - this.lastEnd < patienceMillis) continue
      for (const link of this.open) this.fail(link, "it does not end")
    }
  }

  *keepOpen(wantsMore: () => boolean): Generator<any, void, any> {
    while (this.failure === undefined && wantsMore()) {
      const link = new Link(this, this.opened++)
      const expose = (leave: () => void) =>
        void this.exposed.push({ link, left: 20 + this.below(120), leave })
      this.open.add(link)
      yield* live(
        link,
        Effect.promise(() => new Promise<void>(expose))
      )
      this.open.delete(link)
      this.lastEnd = performance.now()
    }
  }
}
