import { AsyncResource } from "node:async_hooks"

/** Throws in a turn of its own, as an uncaught exception, so that the caller can go on with its other work. */
export const throwLater = (thrown: unknown): void =>
  queueMicrotask(() => {
    throw thrown
  })

/** The `AsyncLocalStorage` stores that were current when it was made. Effect 3 does not keep a fiber's own. */
export class AsyncContext extends AsyncResource {
  constructor() {
    super("sockstate")
  }

  /** Runs a fiber's code. One caller wakes many fibers in a row, so what one throws must not reach it. */
  enter<This, Argument>(run: (this: This, argument: Argument) => void, self: This, argument: Argument): void {
    try {
      this.runInAsyncScope(run, self, argument)
    } catch (thrown) {
      throwLater(thrown)
    }
  }
}
