/** An iterator that has nothing to yield, and is its own result. With it, `yield*` takes no interpreter step. */
export class Finished<A> {
  readonly done = true

  constructor(readonly value: A) {}

  next(): this {
    return this
  }
}
