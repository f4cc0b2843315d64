// The records that an engine has made for the peer.
import { totalLength } from "../buffers/Gather.js"
import { ContentType, RecordSplitter } from "./records.js"

/** Far above any two tickets. More than this are answers to key updates, which need not wait. */
const mostHeld = 64 * 1024

export class Outbound {
  /** What may leave. */
  readonly ready: Array<Uint8Array> = []
  private held: Array<Uint8Array> | undefined = undefined
  /** Up to TLS 1.2 a record's type is in the clear. A handshake ends in ChangeCipherSpec and then one Finished record. */
  private splitter: RecordSplitter | undefined = new RecordSplitter()
  private hasChangedCipher = false
  private encryptedHandshakeRecords = 0

  /** Whether this end has made its Finished message, in a version up to TLS 1.2. */
  get hasFinished(): boolean {
    return this.encryptedHandshakeRecords > 0
  }

  get isHolding(): boolean {
    return this.held !== undefined
  }

  /** Says false, and takes nothing, for a record that belongs to a second handshake. */
  add(chunk: Uint8Array): boolean {
    this.splitter?.split(chunk, this.count)
    if (this.encryptedHandshakeRecords > 1) return false
    ;(this.held ?? this.ready).push(chunk)
    if (this.held !== undefined && totalLength(this.held) > mostHeld) this.release()
    return true
  }

  /**
   * A TLS 1.3 handshake has ended, which no second one can follow. What a server makes next are session tickets. A client
   * that only writes would leave them unread, and its close would then reset the connection and drop what it had yet to
   * deliver. So they wait for the first record that the client has to read anyway, or for its close_notify.
   */
  onModernHandshake(isServer: boolean): void {
    this.splitter = undefined
    if (isServer) this.held = []
  }

  release(): void {
    if (this.held !== undefined) this.ready.push(...this.held)
    this.held = undefined
  }

  private readonly count = (type: number, _: Uint8Array, isFirst: boolean): void => {
    if (type === ContentType.changeCipherSpec) this.hasChangedCipher = true
    if (type === ContentType.handshake && isFirst && this.hasChangedCipher) this.encryptedHandshakeRecords++
  }
}
