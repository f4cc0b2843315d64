import { Effect, Metric, Queue } from "effect"
import { Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { isEffect4, start } from "./effect.js"

/** Starts a server. `closed` gives what `onClose` is told next, and `errors` has what `onError` has been told. */
export const observedServer = (handler: any, options: object = {}, fixture: any = Fixtures.tcpListener()) =>
  Effect.gen(function* () {
    const { address, listener }: any = yield* fixture
    const queue: any = yield* Queue.unbounded()
    const errors: Array<{ cause: any; peer: any }> = []
    const fiber = yield* start(
      Socket.serve(listener, handler, {
        onClose: (closed) => Queue.offer(queue, closed),
        onError: (cause, peer) => Effect.sync(() => errors.push({ cause, peer })),
        ...options
      })
    )
    return { address, listener, fiber, errors, closed: Queue.take(queue), untold: Queue.size(queue) }
  }) as Effect.Effect<any, any, any>

/** The metrics with the label `server`, keyed by their short name and the values of their other labels. */
export const metricsOf = (server: string) =>
  Effect.map(Metric.snapshot as Effect.Effect<Array<any>>, (all) =>
    Object.fromEntries(
      all.flatMap((each) => {
        const [name, state] = isEffect4 ? [each.id, each.state] : [each.metricKey.name, each.metricState]
        const { server: own, ...labels } = isEffect4
          ? { ...each.attributes }
          : Object.fromEntries(each.metricKey.tags.map(({ key, value }: any) => [key, value]))
        const key = [name.replace("sockstate.server.", ""), ...Object.values(labels)].join(" ")
        const value = "sum" in state ? { count: state.count, sum: state.sum } : (state.value ?? state.count)
        return own === server ? [[key, value]] : []
      })
    )
  )
