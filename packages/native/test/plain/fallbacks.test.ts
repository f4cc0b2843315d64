// A seccomp filter may refuse Linux's own calls, and allow the plain ones.
import { Plan, Report } from "@sockstate/native"
import { closeSync, openSync, readFileSync } from "node:fs"
import { describe, expect, test, vi } from "vitest"
import { fallbacksOf } from "../../src/plain/loops.js"

const constants = { EPERM: 1, EAGAIN: 11, EINVAL: 22, ENOSYS: 38 }
const text = (bytes: Uint8Array) => Buffer.from(bytes).toString()

/** A kernel whose three fast calls give `result`, and whose plain ones keep their messages in `queue`. */
const kernelGiving = (result: number, overrides: object = {}) => {
  const queue: Array<string> = []
  const fast = () => result
  const put = (bytes: Uint8Array) => queue.push(text(bytes)) && bytes.length
  const calls = fallbacksOf({
    constants,
    sendmmsg: fast,
    recvmmsg: fast,
    sendfile: fast,
    sendmsg: (_: number, parts: Array<Uint8Array>) => put(Buffer.concat(parts)),
    send: (_: number, bytes: Uint8Array, at: number, length: number) => put(bytes.subarray(at, at + length)),
    recvmsg: (_: number, [into]: Array<Uint8Array>) => Buffer.from(queue.shift()!).copy(into!),
    ...overrides
  } as any)
  const sendBoth = () => {
    const plan = new Int32Array(2 * Plan.size)
    plan[Plan.parts] = 2
    plan[Plan.size + Plan.parts] = 1
    const parts = ["o", "ne", "two"].map((part) => Buffer.from(part))
    return calls.sendmmsg(3, parts, plan, 2, new Uint8Array(0), 0)
  }
  const receive = () => {
    const [data, reports] = [new Uint8Array(16), new Int32Array(2 * (Report.size + 1))]
    const count = calls.recvmmsg(3, 2, data, 8, new Uint8Array(256), new Uint8Array(0), 0, reports)
    return [count, text(data.subarray(0, reports[Report.size]))]
  }
  return { calls, queue, receive, sendBoth }
}

describe.each(["EPERM", "ENOSYS"] as const)("after %s", (code) => {
  test("sendmmsg sends each message by itself, and recvmmsg takes one at a time", () => {
    const { queue, receive, sendBoth } = kernelGiving(-constants[code])
    expect([sendBoth(), [...queue]]).toEqual([2, ["one", "two"]])
    expect([...receive(), ...receive()]).toEqual([1, "one", 1, "two"])
  })

  test("sendfile reads and sends", () => {
    const { calls, queue } = kernelGiving(-constants[code])
    const file = openSync(import.meta.filename, "r")
    const count = calls.sendfile(3, file, 5, 7)
    closeSync(file)
    expect([count, queue]).toEqual([7, [readFileSync(import.meta.filename, "utf8").slice(5, 12)]])
  })
})

test("any other result stands, and no plain call is made", () => {
  for (const result of [0, 1, -constants.EAGAIN, -constants.EINVAL]) {
    const plain = vi.fn()
    const { calls, receive, sendBoth } = kernelGiving(result, { send: plain, sendmsg: plain, recvmsg: plain })
    expect([sendBoth(), receive()[0], calls.sendfile(3, -1, 0, 1)]).toEqual([result, result, result])
    expect(plain).not.toHaveBeenCalled()
  }
})

test("a firewall's EPERM, which the plain call meets too, reaches the caller", () => {
  const { sendBoth } = kernelGiving(-constants.EPERM, { sendmsg: () => -constants.EPERM })
  expect(sendBoth()).toBe(-constants.EPERM)
})
