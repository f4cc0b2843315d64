/** A program that has dialled `plain`. */
export const dialled = (body: string) => `export const program = Effect.gen(function* () {
const plain = yield* Tcp.connect(server)
${body}
})`

/** A program that has dialled `plain`, and put `lines` on it. */
export const framed = (body: string) =>
  dialled(`const lines = yield* Framed.make(plain, Codec.lines())\n${body}`)
