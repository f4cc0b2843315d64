// The edge of the in-memory kernel: each syscall meets the faults, gets a line in the trace, and gives a Result.
import { Addr } from "@sockstate/addr"
import type { Result } from "@sockstate/native"
import { IpSock } from "../ip/IpSock.js"
import { UnmodelledError } from "../model/errors.js"
import { Errno, errnos, Unmodelled } from "../model/linux.js"
import { ipText } from "../model/places.js"
import type { Syscall } from "../model/planTypes.js"
import { pathText } from "../record/wording.js"
import type { Process } from "../sockets/Process.js"
import type { Sock } from "../sockets/Sock.js"
import { InjectedErrno, meansWait } from "../world/Injector.js"

/** A count or descriptor, perhaps with something for the trace to print after it. */
export type Outcome = number | readonly [number, unknown] | void

export class Syscaller {
  constructor(private readonly process: Process) {}

  unmodelled(what: string): never {
    const error = new UnmodelledError({
      message: `The in-memory network does not model ${what}. Test this on real sockets.`
    })
    this.process.world.unmodelled ??= error
    const { machine, name, world } = this.process
    world.chronicle.remark("call", machine.name, `${name}: not modelled: ${what}`)
    throw error
  }

  /** A call that no fault can strike. It is traced only if it has a `line`. */
  plain(run: () => Outcome, line?: () => string, sock?: Sock): Result {
    const { machine, name, world } = this.process
    const { chronicle } = world
    try {
      const outcome = run() ?? 0
      if (line !== undefined) chronicle.log(() => `${name}: ${line()} = ${[outcome].flat().join(" ")}`)
      return typeof outcome === "number" ? outcome : outcome[0]
    } catch (thrown) {
      if (thrown instanceof Unmodelled) this.unmodelled(thrown.what)
      if (!(thrown instanceof Errno)) throw thrown
      const { code } = thrown
      if (line === undefined) return -errnos.get(code)!
      const text = (): string => `${name}: ${line()} = ${code}`
      chronicle.log(text)
      // The injector has told of its own.
      if (!meansWait(code) && !(thrown instanceof InjectedErrno)) {
        const path = sock?.path
        chronicle.journal.remark("call", [machine.name], path ? () => `${text()} (${pathText(path)})` : text)
      }
      return -errnos.get(code)!
    }
  }

  make(details: string, run: () => Outcome): Result {
    const { process } = this
    return this.plain(
      () => process.world.injector.attempt(process.machine, "socket", undefined, run),
      () => details
    )
  }

  /** The `details` are printed later, if ever, so they must not change. */
  on(call: Syscall, fd: number, details: ReadonlyArray<unknown>, run: (sock: Sock) => Outcome): Result {
    const { process } = this
    const line = (): string =>
      `${call}(${[fd, ...details].filter((detail) => detail !== undefined).join(", ")})`
    return this.plain(
      () => {
        const sock = process.sockAt(fd)
        return process.world.injector.attempt(process.machine, call, sock, () => run(sock))
      },
      line,
      process.find(fd)
    )
  }

  /** A send is also an event that can set off a fault, just before it and just after it. */
  send(
    fd: number,
    data: Uint8Array,
    to: Addr.Addr | undefined,
    details: ReadonlyArray<unknown>,
    run: (sock: Sock) => Outcome
  ): Result {
    const { life, machine, world } = this.process
    const sock = this.process.find(fd)
    if (sock === undefined) return this.on("send", fd, details, run)
    const ip = Addr.isIpSocket(to) ? ipText(to.ip) : sock instanceof IpSock ? sock.remote?.ip : undefined
    const peer = ip === undefined || machine.owns(ip) ? undefined : world.ownerOf(ip)?.name
    const [again, wasRunning] = [-errnos.get("EAGAIN")!, life.isRunning]
    world.events.sending(machine.name, sock, { data, peer })
    if (wasRunning && !life.isRunning) {
      // The call waits for good, or until the pause ends. No edge would follow an EAGAIN that was made up.
      sock.notify()
      return again
    }
    const result = this.on("send", fd, details, run)
    if (result !== again && (result < 0 || result === data.length)) world.events.sent(machine.name, sock)
    return result
  }
}
