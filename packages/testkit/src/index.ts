/**
 * Tools for testing network code, with any test runner.
 *
 * @module sockstate/testkit
 */

/** Ready-made sockets on loopback. */
export * as Fixtures from "./Fixtures.js"
/** Find descriptors that were left open. */
export * as Leaks from "./Leaks.js"
