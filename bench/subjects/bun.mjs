// A bare callback, with no back-pressure.
export const tcp = (ready) => {
  const socket = { data: (connection, bytes) => void connection.write(bytes), error: () => {} }
  ready(globalThis.Bun.listen({ hostname: "127.0.0.1", port: 0, socket }).port)
}
