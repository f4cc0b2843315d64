// Prints the milliseconds that each import takes, in turn.
const timed = async (name) => {
  const before = performance.now()
  await import(name)
  return performance.now() - before
}
console.log(JSON.stringify({ effect: await timed("effect"), sockstate: await timed("sockstate") }))
