import { type Calls, forgetting } from "../model/Addon.js"

/** Only on Linux does a repeated connect(2) tell how the first has gone. Elsewhere the socket itself must be asked. */
export const withConnecting = (calls: Calls): Calls => {
  const { EALREADY, EINPROGRESS, POLLOUT, SO_ERROR, SOL_SOCKET } = calls.constants
  const underWay = new Set<number>()
  const error = new Int32Array(1)
  return {
    ...calls,
    close: forgetting(underWay, calls.close),
    connect: (fd, address) => {
      if (!underWay.has(fd)) {
        const result = calls.connect(fd, address)
        if (result === -EINPROGRESS) underWay.add(fd)
        return result
      }
      // In this order, so that a failure between the two cannot pass for success.
      const isOver = calls.poll(fd, POLLOUT) !== 0
      const asked = calls.getsockopt(fd, SOL_SOCKET, SO_ERROR, new Uint8Array(error.buffer))
      if (asked > 0 && error[0] === 0 && !isOver) return -EALREADY
      underWay.delete(fd)
      return asked < 0 ? asked : 0 - error[0]!
    }
  }
}
