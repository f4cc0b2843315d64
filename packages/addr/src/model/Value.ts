import * as Equal from "effect/Equal"
import * as Hash from "effect/Hash"
import { NodeInspectSymbol } from "effect/Inspectable"

/**
 * What every address shares. The canonical text loses nothing, so it is also the identity.
 * The private field makes the type nominal.
 */
export abstract class Value implements Equal.Equal {
  #text: string | undefined

  protected abstract render(): string

  static is(value: unknown): value is Value {
    return typeof value === "object" && value !== null && #text in value
  }

  toString(): string {
    return (this.#text ??= this.render())
  }

  toJSON(): string {
    return this.toString()
  }

  [NodeInspectSymbol](): string {
    return `Addr(${this.toString()})`
  }

  [Equal.symbol](that: Equal.Equal): boolean {
    return Value.is(that) && this.toString() === that.toString()
  }

  [Hash.symbol](): number {
    return Hash.string(this.toString())
  }
}
