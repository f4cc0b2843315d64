/** A small seeded generator, mulberry32: the same seed gives the same numbers everywhere. */
export class Random {
  #state: number

  constructor(seed: number) {
    this.#state = seed | 0
  }

  /** The generator that a name picks, out of the many of one seed. The name is hashed with FNV-1a. */
  static named(seed: number, name: string): Random {
    let hash = new Random(seed).below(2 ** 32)
    for (let index = 0; index < name.length; index++)
      hash = Math.imul(hash ^ name.charCodeAt(index), 0x01000193)
    return new Random(hash)
  }

  /** From 0 up to, but not including, 1. */
  next(): number {
    this.#state = (this.#state + 0x6d2b79f5) | 0
    let mixed = Math.imul(this.#state ^ (this.#state >>> 15), this.#state | 1)
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61)
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32
  }

  below(limit: number): number {
    return Math.floor(this.next() * limit)
  }

  pick<A>(choices: ReadonlyArray<A>): A {
    return choices[this.below(choices.length)]!
  }

  /** A number between two bounds, where each power of ten is as likely as another. */
  logUniform(least: number, most: number): number {
    return least * Math.max(1, most / least) ** this.next()
  }

  /** Draws nothing for a fault that is off, so that it does not shift the others. */
  chance(probability: number | undefined): boolean {
    return probability !== undefined && probability > 0 && this.next() < probability
  }
}

/** A kind of choice that a run leaves to chance. */
export type Choice = "order" | "delay" | "fate" | "error" | "reset" | "recv" | "send" | "kernel" | "app"

/**
 * The random streams of one run. A plan of version 3 has one for each kind of choice and each host or link, so that
 * removing one fault does not move the others. Earlier plans have three, which all hosts share.
 */
export class Streams {
  readonly #streams = new Map<string, Random>()

  constructor(
    private readonly seed: number,
    readonly areSeparate: boolean
  ) {}

  of(choice: Choice, owner: string): Random {
    const { areSeparate, seed } = this
    const key = areSeparate ? `${choice} ${owner}` : choice === "order" || choice === "delay" ? choice : ""
    let stream = this.#streams.get(key)
    if (stream === undefined) {
      const shared = key === "order" ? ~seed : key === "delay" ? seed ^ 0x5bd1e995 : seed
      this.#streams.set(key, (stream = areSeparate ? Random.named(seed, key) : new Random(shared)))
    }
    return stream
  }
}
