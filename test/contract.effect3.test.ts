import * as NodeSocket from "@effect/platform-node/NodeSocket"
import * as NodeSocketServer from "@effect/platform-node/NodeSocketServer"
import { CloseEvent, isSocketError } from "@effect/platform/Socket"
import { SocketServer } from "@effect/platform/SocketServer"
import { Effect } from "effect"
import * as bridge from "sockstate/platform"
import { socketContract } from "./support/socketContract.js"

socketContract({
  NodeSocket,
  NodeSocketServer,
  bridge,
  SocketServer,
  CloseEvent,
  consume: (socket, onData, onOpen) =>
    Effect.catchIf(Effect.as(socket.run(onData, { onOpen }), "end"), isSocketError, (error) =>
      Effect.succeed(error.reason === "Close" ? `Close ${error.code}` : error.reason)
    ),
  writer: (socket) => socket.writer
})
