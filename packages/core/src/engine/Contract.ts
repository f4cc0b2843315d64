import { Addr } from "@sockstate/addr"
import { describe, escape, hidePassword } from "@sockstate/addr/siblings"
import * as Effect from "effect/Effect"
import { type Allowed, bypassesTls, encryptedBit, maskOf, mismatch } from "../model/allowed.js"
import { codeOf, meaningOf } from "../model/errno.js"
import type { ErrorFields } from "../model/errors.js"
import { Fault, refuse } from "../model/Fault.js"
import type { Descriptor } from "./Descriptor.js"
import { Handle } from "./Handle.js"
import type { Kernel } from "./Kernel.js"

/** What one call is about, for its error. */
export interface Subject {
  /** An address as the caller gave it. */
  readonly address?: unknown
  readonly option?: string
  /** Further fields of the error. */
  readonly fields?: object
}

export interface Terms<E> {
  readonly error: new (fields: ErrorFields) => E
  readonly syscall: string
  /** Completes "Could not …". The address or option, if any, follows it. */
  readonly action: string
  /** The sockets allowed: any one of these. */
  readonly allowed?: ReadonlyArray<Allowed>
  /** Whether it takes a TLS connection too. No call does that would go around the encryption. */
  readonly takesTls?: boolean
  /** Cures that are particular to this call, by errno name. */
  readonly cures?: { readonly [code: string]: string }
}

const addressText = (address: unknown): string =>
  typeof address === "string" || Addr.isAddr(address) ? hidePassword(String(address)) : describe(address)

/** One public function's rules: which sockets it allows, and how its faults become its tagged error. */
export class Contract<E> {
  readonly #allowed: ReadonlyArray<Allowed>
  readonly #masks: ReadonlyArray<number>

  constructor(readonly terms: Terms<E>) {
    this.#allowed = terms.allowed ?? [{}]
    this.#masks = this.#allowed.map((allowed) => maskOf(allowed) | (terms.takesTls ? encryptedBit : 0))
  }

  /** Throws unless `socket` is a live handle that this call allows. */
  admit(socket: unknown): Handle {
    if (!Handle.is(socket)) throw refuse("InvalidArgument", `${describe(socket)} is not a socket`)
    Handle.assertLive(socket)
    for (const mask of this.#masks) if (Handle.isWithin(socket, mask)) return socket
    if (this.#masks.some((mask) => Handle.isWithin(socket, mask | encryptedBit))) throw bypassesTls()
    throw mismatch(this.#allowed, socket)
  }

  /** Runs a step that never waits. */
  run<A>(socket: unknown, step: (descriptor: Descriptor) => A, subject?: Subject): Effect.Effect<A, E> {
    return Effect.suspend(() => {
      try {
        return Effect.succeed(step(Handle.descriptorOf(this.admit(socket))))
      } catch (thrown) {
        return this.fail(thrown, socket, subject)
      }
    })
  }

  /** Runs a step that has no socket yet. `kernel` is asked inside the step's error handling. */
  runOn<A>(kernel: () => Kernel, step: (kernel: Kernel) => A, subject?: Subject): Effect.Effect<A, E> {
    return Effect.suspend(() => {
      let found: Kernel | undefined
      try {
        return Effect.succeed(step((found = kernel())))
      } catch (thrown) {
        return this.fail(thrown, undefined, subject, found)
      }
    })
  }

  /** Fails with this call's error. Anything but a fault is a defect. */
  fail(thrown: unknown, socket: unknown, subject?: Subject, kernel?: Kernel): Effect.Effect<never, E> {
    return thrown instanceof Fault
      ? Effect.fail(this.error(thrown, socket, subject, kernel))
      : Effect.die(thrown)
  }

  error({ particulars, why }: Fault, socket: unknown, subject: Subject = {}, kernel?: Kernel): E {
    const { action, cures, error, syscall } = this.terms
    const handle = Handle.is(socket) ? socket : undefined
    const { driver, lastError } = kernel ?? (handle && Handle.descriptorOf(handle).kernel) ?? {}
    const { constants, system } = driver ?? {}
    const errno = typeof why === "number" ? why : undefined
    const code = errno === undefined || constants === undefined ? undefined : codeOf(constants, errno)
    const [reason, explanation, usualCure] = typeof why === "number" ? meaningOf(code) : why
    const behind = errno === undefined || reason === "Unsupported" ? undefined : lastError
    const cause = particulars.cause ?? behind
    const cure = particulars.cure ?? cures?.[code ?? ""] ?? usualCure

    const given = subject.address === undefined ? undefined : addressText(subject.address)
    const peer = given === undefined && handle !== undefined ? Handle.peerText(handle) : undefined
    const address = given ?? peer
    const object = subject.option ?? (given === undefined ? undefined : escape(given.slice(0, 200)))
    const message = [
      `Could not ${action}`,
      object === undefined ? "" : ` ${object}`,
      handle === undefined
        ? ""
        : ` on ${Handle.labelOf(handle)}${peer === undefined ? "" : ` with peer ${peer}`}`,
      `: ${behind === undefined ? explanation : escape(String(behind.message ?? behind))}`,
      reason === "Unsupported" && errno !== undefined ? ` on ${system}` : "",
      errno === undefined ? "." : ` (${code ?? `errno ${errno}`}).`,
      cure === undefined ? "" : ` ${cure}`
    ].join("")

    return new error({
      reason,
      syscall: particulars.syscall ?? syscall,
      code,
      errno,
      ...(address !== undefined && { address }),
      ...(subject.option !== undefined && { option: subject.option }),
      ...(cause !== undefined && { cause }),
      ...subject.fields,
      message
    })
  }
}
