// The timeout of a wait, on the real clock. A lane's waits mostly follow one another, so they share one timer.

/** The longest that `setTimeout` takes. */
export const longestAlarm = 2 ** 31 - 1

export class Alarm {
  /** The call that is waiting. With none, the timer runs out unheard. */
  owner: { expire(): void } | undefined = undefined
  // The global one, as in Effect's own clock, which a test runner may have replaced.
  private readonly timer: NodeJS.Timeout

  constructor(readonly millis: number) {
    this.timer = setTimeout(() => this.owner?.expire(), millis).unref()
  }

  /** Counts from now. */
  restart(): void {
    this.timer.refresh()
  }

  cancel(): void {
    clearTimeout(this.timer)
  }
}
