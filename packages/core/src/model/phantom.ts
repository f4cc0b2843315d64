// The casts behind the public types. The run-time checks in `Contract` enforce the same rules for JavaScript.

/** The brand. It exists only in types, and no entry exports it, so no object literal is a socket. */
export declare const TypeId: unique symbol
export type TypeId = typeof TypeId

/** The brand of a TLS connection, worded for the compiler's message. */
export type Encrypted = "TLS connection"

/** Gives a value whatever phantom parameters the signature around it promises. */
export const phantom = (value: unknown): never => value as never
