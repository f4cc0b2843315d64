// The real work that one run has begun: jobs in the thread pool, timers, handles and promises. Only Node tells of it.
import { host } from "@sockstate/native"
import { AsyncLocalStorage, createHook } from "node:async_hooks"
import { performance } from "node:perf_hooks"
import { afterReal, isOwnTimer, nextTurn } from "./eventLoop.js"

/** The fields of Node's resources that are read here. Only `hasRef` is documented. */
interface Resource {
  readonly hasRef?: () => boolean | undefined
  readonly _destroyed?: boolean
  readonly _repeat?: number | null
  /** A job of node:crypto has it, unless it runs synchronously. */
  readonly ondone?: unknown
  /** With this a zlib stream starts a job. */
  write?: (...args: Array<unknown>) => unknown
}

interface Job {
  /** The place, in the order of starting, of the first job in its chain. */
  readonly order: number
  readonly isUnderWay: () => boolean
}

/** In real milliseconds, how long virtual time waits for one file operation. A read from a FIFO may never end. */
const patienceForFiles = 5000

const fileRequests = /^(FSREQ|FILEHANDLECLOSEREQ|GET(ADDR|NAME)INFOREQ)/
const current = new AsyncLocalStorage<RealWork>()
const open = new Set<RealWork>()

export class RealWork {
  static readonly #hook = host.isNode
    ? createHook({
        init: (id, type, _trigger, resource) => {
          const work = current.getStore()
          if (work !== undefined && open.has(work)) work.#begin(id, type, resource)
        },
        before: (id) => open.forEach((work) => work.#end(id)),
        promiseResolve: (id) => open.forEach((work) => work.#promises.delete(id))
      })
    : undefined

  /** While the callback of a job runs, and the promises that follow from it: the job's order. */
  completing: number | undefined = undefined
  readonly #jobs = new Map<number, Job>()
  readonly #promises = new Set<number>()
  readonly #handles = new Set<Resource>()
  #sweepAt = 64
  #started = 0
  #onJobEnd: (() => void) | undefined = undefined

  constructor() {
    // Node opens these at their first use, which would make them handles of the program's.
    void [process.stdout, process.stderr]
    if (open.add(this).size === 1) RealWork.#hook?.enable()
  }

  close(): void {
    if (!open.delete(this) || open.size > 0) return
    RealWork.#hook?.disable()
    current.disable()
  }

  /** What the task begins belongs to this run. */
  own<A>(task: () => A): A {
    return host.isNode && open.has(this) ? current.run(this, task) : task()
  }

  #begin(id: number, type: string, resource: Resource): void {
    if (type === "PROMISE") this.#promises.add(id)
    else if (type === "ZLIB") {
      const { write } = resource
      resource.write = (...args) => {
        this.#addJob(id, () => true)
        return write!.apply(resource, args)
      }
    } else if (type.endsWith("REQUEST")) this.#addJob(id, () => Boolean(resource.ondone))
    else if (fileRequests.test(type)) {
      const deadline = performance.now() + patienceForFiles
      this.#addJob(id, () => performance.now() < deadline)
    } else if (resource.hasRef !== undefined && type !== "Immediate" && !isOwnTimer()) {
      if (this.#handles.add(resource).size > this.#sweepAt) this.#sweep()
    }
  }

  #addJob(id: number, isUnderWay: () => boolean): void {
    this.#jobs.set(id, { order: this.completing ?? this.#started++, isUnderWay })
  }

  #end(id: number): void {
    const job = this.#jobs.get(id)
    if (job === undefined) return
    this.#jobs.delete(id)
    this.completing = job.order
    this.#onJobEnd?.()
  }

  #sweep(): void {
    for (const handle of this.#handles) if (handle._destroyed === true) this.#handles.delete(handle)
    this.#sweepAt = 2 * this.#handles.size + 64
  }

  /** If a job is under way, it gives true, and calls back in a later turn when that may have changed. */
  waitForPool(then: () => void): boolean {
    for (const [id, job] of this.#jobs) {
      if (!job.isUnderWay()) {
        this.#jobs.delete(id)
        continue
      }
      const wake = (): void => {
        this.#onJobEnd = undefined
        cancel()
        nextTurn(then)
      }
      const cancel = afterReal(patienceForFiles / 10, wake)
      this.#onJobEnd = wake
      return true
    }
    return false
  }

  /** Whether the program has a timer or a handle that may yet call it. An interval that is `unref`ed is housekeeping. */
  get mayWake(): boolean {
    this.#sweep()
    return [...this.#handles].some((handle) => handle.hasRef!() === true || handle._repeat === null)
  }

  /** Whether the program may be waiting for work that it did not begin. Without the hook that is never ruled out. */
  get awaitsPromise(): boolean {
    return this.#promises.size > 0 || !host.isNode
  }
}
