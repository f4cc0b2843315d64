import { SeqpacketServer } from "node-unix-socket"
import { createSocket } from "unix-dgram"

export const unixDatagram = (ready, path) => {
  const socket = createSocket("unix_dgram", (bytes, from) => socket.send(bytes, 0, bytes.length, from.path))
  socket.on("error", () => {}).bind(path)
  ready(path)
}

export const seqpacket = (ready, path) => {
  const server = new SeqpacketServer()
  server.on("connection", (socket) => socket.on("error", () => {}).on("data", (bytes) => socket.write(bytes)))
  server.listen(path)
  ready(path)
}
