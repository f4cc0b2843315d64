import * as Equal from "effect/Equal"
import * as Hash from "effect/Hash"
import { NodeInspectSymbol } from "effect/Inspectable"
import { pipeArguments } from "effect/Pipeable"

/** A value that shows only as its text, and equals only itself. */
export abstract class Opaque implements Equal.Equal {
  abstract toString(): string

  pipe(): unknown {
    return pipeArguments(this, arguments)
  }

  toJSON(): string {
    return this.toString()
  }

  [NodeInspectSymbol](): string {
    return this.toString()
  }

  // Effect 4 would otherwise find two equal whenever their public fields are.
  [Equal.symbol](that: Equal.Equal): boolean {
    return this === that
  }

  [Hash.symbol](): number {
    return Hash.random(this)
  }
}
