import { phantom } from "../model/phantom.js"
import { Handle } from "./Handle.js"

type Signature = (...args: never) => unknown
/** A signature's last overload, the data-first one, with each type parameter at its bound. */
type Body<S extends Signature> = (...args: Parameters<S>) => ReturnType<S>

const isOptions = (value: unknown): boolean =>
  value === undefined ||
  (typeof value === "object" &&
    value !== null &&
    !("state" in value) &&
    Object.prototype.toString.call(value) === "[object Object]" &&
    !("toJSON" in value))

/**
 * Makes a function callable data-first and data-last. `required` counts its arguments beside the socket;
 * `"options"` allows one more.
 */
export const dual = <S extends Signature>(required: number, ...rest: [Body<S>] | ["options", Body<S>]): S => {
  const body: (...args: Array<unknown>) => unknown = phantom(rest.at(-1))
  const most = required + rest.length - 1
  const dataLast = (a: unknown, b: unknown, c: unknown) => (self: unknown) => body(self, a, b, c)
  // Named parameters, since a rest array would be allocated for each call.
  return phantom(function (a: unknown, b: unknown, c: unknown, d: unknown) {
    const count = arguments.length
    const dataFirst = count > most || Handle.is(a) || (count > required && !isOptions(arguments[required]))
    return dataFirst ? body(a, b, c, d) : dataLast(a, b, c)
  })
}
