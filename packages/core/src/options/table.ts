// Every built-in option, with what users need to define their own.
export * from "./custom.js"
export * from "./ip.js"
export * from "./multicast.js"
export * from "./socket.js"
export * from "./tcp.js"
