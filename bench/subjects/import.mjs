// Prints the milliseconds that importing Effect takes, and then those of the modules that the arguments name.
const timed = async (...names) => {
  const before = performance.now()
  await Promise.all(names.map((name) => import(name)))
  return performance.now() - before
}
console.log(
  JSON.stringify({ effect: await timed("effect"), sockstate: await timed(...process.argv.slice(2)) })
)
