// Records what one end of a TCP connection sends: as messages for the story, and as segments for the capture.
import type { Code } from "../model/linux.js"
import type { Place } from "../model/places.js"
import { tcpFlags } from "../record/Capture.js"
import type { Delivery, Message, Path } from "../record/entries.js"
import { Flow } from "../record/Flow.js"
import type { Chronicle } from "../world/Chronicle.js"

const { ACK, FIN, PSH, RST, SYN } = tcpFlags
const none = new Uint8Array(0)

const failures: { readonly [code in Code]?: string } = {
  ECONNREFUSED: "refused",
  EHOSTUNREACH: "unreachable",
  ETIMEDOUT: "timed out"
}

export class TcpRecorder {
  readonly outbound: Flow
  readonly #initial: number
  /** The sequence number of the next byte to send. */
  #next: number
  /** The next that it expects. Undefined until the peer's SYN has come. */
  #expected: number | undefined = undefined
  #attempt: Message | undefined = undefined
  /** The client's end, until that has acknowledged this end's SYN. */
  #client: TcpRecorder | undefined = undefined

  constructor(
    private readonly chronicle: Chronicle,
    readonly path: Path,
    private readonly local: Place,
    private readonly remote: Place
  ) {
    this.outbound = new Flow(chronicle.journal, path)
    this.#initial = chronicle.capture.initialSequence()
    this.#next = this.#initial + 1
  }

  #emit(flags: number, sequence: number = this.#next, data: Uint8Array = none): void {
    const { capture } = this.chronicle
    capture.add({
      time: capture.now(),
      host: this.path.from.host,
      from: this.local,
      to: this.remote,
      data,
      flags: this.#expected === undefined ? flags : flags | ACK,
      sequence,
      acknowledgement: this.#expected ?? 0
    })
  }

  #tell(kind: Message["kind"]): Delivery {
    return this.chronicle.journal.message(kind, this.path).sendTo()
  }

  connect(): void {
    this.#attempt = this.chronicle.journal.message("connect", this.path)
  }

  syn(): Delivery {
    this.#emit(SYN, this.#initial)
    return this.#attempt!.deliveries[0] ?? this.#attempt!.sendTo()
  }

  synAck(client: TcpRecorder): Delivery {
    this.#expected = client.#initial + 1
    this.#client = client
    this.#emit(SYN, this.#initial)
    return this.#tell("accept")
  }

  /** The far host answers this end's SYN with a reset. */
  refusal(): Delivery {
    const { from, to } = this.path
    const far = new TcpRecorder(this.chronicle, { from: to, to: from }, this.remote, this.local)
    far.#expected = this.#initial + 1
    far.#emit(RST, 0)
    return far.#tell("refuse")
  }

  onOpen(server: TcpRecorder): void {
    this.#attempt?.conclude("opened")
    server.#endHandshake()
  }

  /** The model lets a server send before the handshake's last ACK, which TCP does not, so that ACK may be put early. */
  #endHandshake(): void {
    this.#client?.acknowledge(this.#initial + 1)
    this.#client = undefined
  }

  onEnd(error: Code | undefined): void {
    const wasOpen = this.#attempt === undefined || this.#attempt.outcome !== undefined
    this.#attempt?.conclude((error && failures[error]) ?? "given up")
    if (wasOpen && error === "ETIMEDOUT") this.chronicle.aboutSocket("call", this.path, "times out")
  }

  /** Gives the sequence number that follows these bytes. */
  data(bytes: Uint8Array): number {
    this.#endHandshake()
    this.#emit(PSH, this.#next, bytes)
    return (this.#next += bytes.length)
  }

  fin(): readonly [delivery: Delivery, end: number] {
    this.#endHandshake()
    this.#emit(FIN)
    return [this.#tell("close"), ++this.#next]
  }

  reset(): Delivery {
    this.#emit(RST)
    return this.#tell("reset")
  }

  /** All that comes before the sequence number `end` has arrived. */
  acknowledge(end: number): void {
    if (end <= (this.#expected ?? -1)) return
    this.#expected = end
    this.#emit(ACK)
  }
}
