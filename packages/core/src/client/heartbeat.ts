// Sends a client's heartbeats, and notices a peer that has fallen silent.
import * as Effect from "effect/Effect"
import { callback } from "../effect/compat.js"
import { Timer } from "../engine/Timer.js"
import type { Sender } from "../framing/Sender.js"
import { refuse } from "../model/Fault.js"
import { HeartbeatCall } from "./calls.js"
import type { Dispatcher, Why } from "./Dispatcher.js"
import type { HeartbeatSettings } from "./settings.js"

/**
 * The output that was ahead of the first heartbeat since the peer was last heard. A peer that is still taking it cannot
 * answer yet, so that is a sign of life. Later output is not: the kernel of a process that hangs acknowledges it too.
 */
class Backlog {
  #heardAt = -1
  #end = 0
  #left = 0

  constructor(private readonly sender: Sender) {}

  #measure(): number {
    const { descriptor, written } = this.sender
    return Math.max(0, this.#end - written + Math.max(0, descriptor.unacknowledged))
  }

  onHeartbeat(): void {
    const { descriptor, unsent, written } = this.sender
    if (this.#heardAt === descriptor.endpoint.reads.progress) return
    this.#heardAt = descriptor.endpoint.reads.progress
    this.#end = written + unsent
    this.#left = this.#measure()
  }

  hasShrunk(): boolean {
    const before = this.#left
    return before > 0 && (this.#left = Math.min(before, this.#measure())) < before
  }
}

export const beat = (client: Dispatcher, heartbeat: HeartbeatSettings): Effect.Effect<never, Why> => {
  const { framer } = client
  const { sender } = framer
  const backlog = new Backlog(sender)
  let latest: HeartbeatCall | undefined
  let excuses = 0
  const signsOfLife = (): number => {
    if (backlog.hasShrunk() || client.stalledOn !== undefined) excuses++
    return sender.descriptor.endpoint.reads.progress + excuses
  }
  const beats = new Timer(sender.clock, heartbeat.interval)
  const silence = new Timer(sender.clock, heartbeat.timeout, signsOfLife)

  const run = callback<never, Why>((resume) => {
    const fail = (why: Why): void => resume(Effect.fail(why))
    const send = (): void => {
      backlog.onHeartbeat()
      if (!heartbeat.expectsReply) {
        if (sender.unsent === 0) framer.add(heartbeat.message())
      } else if ((latest?.isAnswered ?? true) && client.hasPlace) {
        latest = new HeartbeatCall(heartbeat.message(), fail)
        client.submit(latest)
      }
    }
    const tick = (): void => {
      beats.start(tick)
      try {
        send()
      } catch (cause) {
        fail(refuse("InvalidArgument", "the heartbeat could not be sent", { cause }))
      }
    }
    beats.start(tick)
    silence.start(() => fail(refuse("Timeout", "the peer sent nothing within the heartbeat's timeout")))
  })
  return Effect.ensuring(
    run,
    Effect.sync(() => [beats, silence].forEach((timer) => timer.dispose()))
  )
}
