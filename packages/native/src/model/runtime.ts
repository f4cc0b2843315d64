import Module from "node:module"

const { bun, deno } = process.versions

/**
 * Whether this is Node itself, with its libuv and its sockets. Others claim a version of Node and export libuv's names,
 * and abort when those are called. So the test is one that only Node's own start-up passes.
 */
export const isNode: boolean =
  (bun ?? deno) === undefined &&
  (process as { moduleLoadList?: Array<string> }).moduleLoadList?.includes("Internal Binding builtins") ===
    true

export const runtime: string = bun
  ? `Bun ${bun}`
  : deno
    ? `Deno ${deno}`
    : isNode
      ? `Node ${process.versions.node}`
      : "this runtime"

/** `createRequire`, out of sight of webpack, which replaces a call whose argument it cannot work out with `undefined`. */
export const requireFrom = (path: string): NodeJS.Require => Reflect.get(Module, "createRequire")(path)
