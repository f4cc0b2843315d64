// Prints the milliseconds that importing the package adds to an app that has loaded Effect.
await import("effect")
const before = performance.now()
await import("sockstate")
console.log(performance.now() - before)
