/**
 * Tools for testing network code, with any test runner.
 *
 * @module sockstate/testkit
 */

/** Generators for fast-check: addresses, option values, payloads, fault plans and call sequences. */
export * as Arbitraries from "./Arbitraries.js"
/** Sequences of socket calls as data, and a way to run them. */
export * as Calls from "./Calls.js"
/** A throwaway authority, and certificates from it for any name. */
export * as Certificates from "./Certificates.js"
/** Checks that a stream wrapper behaves like a stream. */
export * as Conformance from "./Conformance.js"
export * from "./model/errors.js"
/** What can go wrong on the in-memory network. */
export * as Faults from "./Faults.js"
/** Ready-made sockets, on loopback or on the in-memory network. */
export * as Fixtures from "./Fixtures.js"
/** Find descriptors that were left open. */
export * as Leaks from "./Leaks.js"
/** A network in memory, to run unchanged socket code on. */
export * as Network from "./Network.js"
