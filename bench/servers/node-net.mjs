import { createServer } from "node:net"

const server = createServer({ noDelay: true }, (connection) =>
  connection.on("error", () => {}).pipe(connection)
)
server.listen(0, "127.0.0.1", () => console.log(server.address().port))
