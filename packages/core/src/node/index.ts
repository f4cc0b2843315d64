/**
 * To and from Node's own sockets.
 *
 * @module sockstate/node
 */
export * from "./borrow.js"
export * from "./handOver.js"
