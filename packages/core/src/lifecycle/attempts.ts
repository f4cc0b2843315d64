// One error for the several attempts of a connect.
import { escape } from "@sockstate/addr/siblings"
import { type Attempt, ConnectError } from "../model/errors.js"
import { refuse } from "../model/Fault.js"
import * as transitionTable from "./transitionTable.js"

/** It has the fields of the `telling` attempt, and a line for each. */
export const joined = (
  target: string,
  telling: ConnectError,
  attempts: ReadonlyArray<Attempt>,
  outcome: string = "every address failed"
): ConnectError => {
  const { cause, code, errno, reason, syscall } = telling
  const lines = attempts.map(({ message }) => `\n  ${message}`).join("")
  const message =
    attempts.length === 0 ? telling.message : `Could not connect to ${escape(target)}: ${outcome}.${lines}`
  const fields = { reason, syscall, code, errno, address: target, message, attempts }
  return new ConnectError(cause === undefined ? fields : { ...fields, cause })
}

/** The error of a dial. `unresolved` are those of the names that gave no address. */
export const summary = (
  target: string,
  attempts: ReadonlyArray<Attempt>,
  unresolved: ReadonlyArray<ConnectError>,
  expired: boolean
): Attempt => {
  const all = [...attempts, ...unresolved]
  if (expired) return joined(target, timedOut(target), all, noAnswer)
  const connects =
    attempts.length === 0 ? unresolved : attempts.filter((error) => error instanceof ConnectError)
  // A refusal comes from the peer; "no route" often says only that this host lacks IPv6.
  const telling = connects.find(({ reason }) => reason === "ConnectionRefused") ?? connects[0]
  return telling === undefined ? attempts[0]! : joined(target, telling, all)
}

export const noAnswer = "there was no answer in time"

export const timedOut = (address: unknown): ConnectError =>
  transitionTable.connect.error(refuse("Timeout", noAnswer), undefined, { address })
