/** The latest items of many. */
export class Tail<A> {
  #items: Array<A> = []
  /** How many there have been in all. */
  count = 0

  constructor(private readonly limit: number) {}

  push(item: A): void {
    this.count++
    if (this.#items.push(item) === 2 * this.limit) this.#items = this.#items.slice(this.limit)
  }

  get items(): Array<A> {
    return this.#items.slice(-this.limit)
  }
}
