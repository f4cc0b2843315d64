// What the tests of descriptor passing share.
import { Effect } from "effect"
import { writeFileSync } from "node:fs"
import { Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { openFile } from "../../../../test/support/sockets.js"

export const fileWith = (content: string) =>
  Effect.flatMap(Fixtures.socketPath, (path) => {
    writeFileSync(path, content)
    return openFile(path)
  })

export const receive = (
  socket: Socket.Socket<"Connected", Socket.Kind, "unix">,
  options?: Socket.RecvMsgOptions
) => Effect.map(Socket.recvMsg(socket, options), (message: any) => message.value ?? message)
