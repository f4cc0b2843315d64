// Faults stack: a link or a host is at fault for as long as anyone wants it so.

/** One of the plan's faults, or the program. */
export interface Claimant {
  /** Whether it will be withdrawn at a time that the plan sets. */
  readonly hasEnd: boolean
}

export const byHand: Claimant = { hasEnd: false }

export class Claims<A> {
  readonly #claims = new Map<Claimant, A>()

  get isClaimed(): boolean {
    return this.#claims.size > 0
  }

  get values(): Array<A> {
    return [...this.#claims.values()]
  }

  /** Gives whether it is the first. */
  add(by: Claimant, value: A): boolean {
    const isFirst = !this.isClaimed
    this.#claims.set(by, value)
    return isFirst
  }

  /** Gives whether there was one. The program also withdraws those of the plan's faults that would never end. */
  remove(by: Claimant): boolean {
    const before = this.#claims.size
    for (const each of this.#claims.keys())
      if (each === by || (by === byHand && !each.hasEnd)) this.#claims.delete(each)
    return this.#claims.size < before
  }
}
