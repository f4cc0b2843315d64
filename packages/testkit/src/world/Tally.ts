/** How often each of several things has happened. */
export class Tally<Key extends string = string> {
  readonly counts = new Map<Key, number>()

  /** Gives the new count. */
  add(key: Key, count: number = 1): number {
    const sum = (this.counts.get(key) ?? 0) + count
    this.counts.set(key, sum)
    return sum
  }

  addAll(other: Tally<Key>): void {
    for (const [key, count] of other.counts) this.add(key, count)
  }
}
