import * as NodeSocket from "@effect/platform-node/NodeSocket"
import * as NodeSocketServer from "@effect/platform-node/NodeSocketServer"
import { Effect } from "effect"
import { Socket, SocketServer } from "effect/socket"
import * as bridge from "sockstate/effect4"
import { socketContract } from "../support/socketContract.js"

socketContract({
  NodeSocket,
  NodeSocketServer,
  bridge,
  SocketServer: SocketServer.SocketServer,
  CloseEvent: Socket.CloseEvent,
  consume: (socket, onData) =>
    Effect.flatMap(socket.reader, ({ pull }: any) =>
      Effect.forever(Effect.flatMap(pull, (chunks: any) => Effect.forEach(chunks, onData)))
    ).pipe(
      Effect.scoped,
      Effect.catchIf(Socket.isSocketError, ({ reason }: any) =>
        Effect.succeed(
          reason._tag === "SocketCloseError"
            ? `Close ${reason.code}`
            : reason._tag.replace(/Socket|Error/g, "")
        )
      )
    ),
  writer: (socket) => Effect.map(socket.writer, ({ write }: any) => write)
})
