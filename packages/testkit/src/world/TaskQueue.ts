// The order in which tasks that are ready run: as they came, or as the seed decides.
import type { Plan } from "../model/planTypes.js"
import type { Random, Streams } from "../model/Random.js"

type Task = () => void

export interface TaskQueue {
  /** The owner is the host or link that the task belongs to. */
  push(task: Task, owner: string): void
  /** Runs as many tasks as are queued now. In a shuffle, one that is added meanwhile may overtake one that has waited. */
  turn(): void
}

const inOrder = (): TaskQueue => {
  const tasks: Array<Task> = []
  return {
    push: (task) => void tasks.push(task),
    turn: () => {
      for (const task of tasks.splice(0)) task()
    }
  }
}

/** Takes the task that `choose` picks each time, and fills its place with the last. */
const choosing = <A>(items: Array<A>, choose: () => number, run: (item: A) => void): void => {
  for (let left = items.length; left > 0; left--) {
    const index = choose()
    const item = items[index]!
    items[index] = items.at(-1)!
    items.pop()
    run(item)
  }
}

const shuffled = (random: Random): TaskQueue => {
  const tasks: Array<Task> = []
  return {
    push: (task) => void tasks.push(task),
    turn: () =>
      choosing(
        tasks,
        () => random.below(tasks.length),
        (task) => task()
      )
  }
}

/** Each task draws a rank from its owner's stream, so that one host's work does not reorder another's. */
const ranked = (streams: Streams): TaskQueue => {
  const tasks: Array<{ readonly rank: number; readonly task: Task }> = []
  const lowest = (): number =>
    tasks.reduce((best, { rank }, index) => (rank < tasks[best]!.rank ? index : best), 0)
  return {
    push: (task, owner) => void tasks.push({ rank: streams.of("order", owner).next(), task }),
    turn: () => choosing(tasks, lowest, ({ task }) => task())
  }
}

export const taskQueue = (plan: Plan, streams: Streams): TaskQueue =>
  plan.shuffle !== true
    ? inOrder()
    : streams.areSeparate
      ? ranked(streams)
      : shuffled(streams.of("order", ""))
