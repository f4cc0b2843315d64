// Faults by hand: what a program does to the hosts and links of its network. `Network` exports all of it.
import { anyDuration, type DurationInput, forker } from "@sockstate/core/siblings"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { type Host, hostOf } from "../driver/Host.js"
import { theWorld } from "../driver/networks.js"
import { machineNamed } from "../driver/processes.js"
import type { LinkOptions, Network } from "../model/networkTypes.js"
import { checked, finite, warnOfUnknown } from "../model/plans.js"
import { awaiting } from "../runtime/processor.js"
import { byHand } from "../world/Claims.js"
import type { Ends, Link } from "../world/Link.js"

type Control = Effect.Effect<void, never, Network>

/** Acts on a host, and returns once all that follows at once has happened. */
const onApps = (name: string, act: (host: Host) => void): Control =>
  Effect.flatMap(theWorld, (world) => {
    const target = hostOf(world, machineNamed(world, name))
    return awaiting((wake) => {
      world.timeline.atRest(wake)
      act(target)
    })
  })

/**
 * Starts an app on a host, as a process with a scope of its own, and returns once the app waits. The scope stays open
 * until the network ends, even if the app returns. If the app fails, so does the run.
 */
export const host = <A, E, R>(
  name: string,
  app: Effect.Effect<A, E, R>
): Effect.Effect<void, never, Exclude<R, Scope.Scope> | Network> =>
  Effect.flatMap(forker, (fork) => onApps(name, (target) => target.add(app, fork)))

/**
 * Stops a host dead, as a power cut does: no finalizer runs, and peers hear nothing. Once it is restarted, it answers
 * their old connections with resets.
 */
export const crash = (name: string): Effect.Effect<void, never, Network> =>
  onApps(name, (target) => target.strike("crash", byHand))

/** Stops a host's apps dead, as SIGKILL does: no finalizer runs, but the kernel closes their sockets. */
export const kill = (name: string): Effect.Effect<void, never, Network> =>
  onApps(name, (target) => target.strike("kill", byHand))

/**
 * Shuts a host's apps down gracefully, as SIGTERM does: they are interrupted, and their finalizers run. It returns once
 * they have exited, however much time that takes.
 */
export const stop = (name: string): Effect.Effect<void, never, Network> =>
  Effect.flatMap(theWorld, (world) => {
    const target = hostOf(world, machineNamed(world, name))
    return awaiting((wake) => target.stop(() => world.timeline.atRest(wake)))
  })

/**
 * Runs a host's apps again from their start. Any that are still alive are killed first. If a crash of the plan's is
 * under way and has an end, they start then.
 */
export const restart = (name: string): Effect.Effect<void, never, Network> =>
  onApps(name, (target) => target.restart())

/** Freezes a host's apps, as SIGSTOP does. Its kernel goes on taking connections and bytes, and time passes. */
export const pause = (name: string): Effect.Effect<void, never, Network> =>
  onApps(name, (target) => target.strike("pause", byHand))

/** Ends a pause. One of the plan's that has an end goes on until then. */
export const resume = (name: string): Effect.Effect<void, never, Network> =>
  onApps(name, (target) => target.relieve(["pause"], byHand))

/** Acts on the link between two hosts, or without `b` on every link of `a`. */
const onLinks = (
  a: string,
  b: string | undefined,
  options: LinkOptions | undefined,
  act: (link: Link, ends: Ends) => void
): Control =>
  Effect.flatMap(Effect.andThen(warnOfUnknown("A link", options ?? {}, ["oneWay"]), theWorld), (world) =>
    Effect.sync(() => {
      const others = b === undefined ? [...world.machines.keys()].filter((name) => name !== a) : [b]
      const [near, oneWay] = [machineNamed(world, a), options?.oneWay === true]
      for (const other of others) act(world.link, { a: near, b: machineNamed(world, other), oneWay })
    })
  )

/**
 * Cuts two hosts off from each other, or with `oneWay` only the way from `a` to `b`. Packets that have already left
 * still arrive. Later datagrams are lost; TCP keeps its bytes for when the link heals, and gives up when its options say.
 */
export const partition = (a: string, b: string, options?: LinkOptions): Effect.Effect<void, never, Network> =>
  onLinks(a, b, options, (link, ends) => link.cut(ends, byHand))

/** Cuts a host off from all others, `"main"` too. With `oneWay` it still hears them. `heal(name)` undoes it. */
export const isolate = (name: string, options?: LinkOptions): Effect.Effect<void, never, Network> =>
  onLinks(name, undefined, options, (link, ends) => link.cut(ends, byHand))

/**
 * Ends the partition between two hosts, or without `b` all of `a`'s. With `oneWay` it heals only the way from `a`. What
 * TCP had sent meanwhile now arrives. A partition of the plan's that has an end goes on until then.
 */
export const heal = (a: string, b?: string, options?: LinkOptions): Effect.Effect<void, never, Network> =>
  onLinks(a, b, options, (link, ends) => link.heal(ends, byHand))

/**
 * Sets how long packets between two hosts travel from now on, in place of the plan's `latency`. The plan's jitter and
 * delays are added to it, and a TCP connection keeps its order.
 */
export const latency = (
  a: string,
  b: string,
  duration: DurationInput,
  options?: LinkOptions
): Effect.Effect<void, never, Network> =>
  onLinks(a, b, options, (link, ends) => {
    checked(() => finite("the latency", duration))
    link.setLatency(ends, Duration.toMillis(anyDuration("the latency", duration)))
  })

/**
 * Keeps the packets between two hosts from arriving, also those that have already left, until {@link release}. Unlike
 * a partition, it loses no datagram, and does not make an open TCP connection time out.
 */
export const hold = (a: string, b: string, options?: LinkOptions): Effect.Effect<void, never, Network> =>
  onLinks(a, b, options, (link, ends) => link.hold(ends))

/** Delivers the packets that were held, in order, and holds no more. */
export const release = (a: string, b: string, options?: LinkOptions): Effect.Effect<void, never, Network> =>
  onLinks(a, b, options, (link, ends) => link.release(ends))
