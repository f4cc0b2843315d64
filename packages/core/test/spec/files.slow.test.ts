import { Effect } from "effect"
import fc from "fast-check"
import { Spec } from "sockstate"
import { expect, test } from "vitest"

test("any text, bytes or value gives a description that parses to itself, or a SpecError", () => {
  const words =
    `{ } [ ] , : " ' // /* */ # \n \\ "address" "port" "options" "linger" 80 a:1 /s 1m PT __proto__`.split(
      " "
    )
  const soup = fc.array(fc.constantFrom(...words, " "), { maxLength: 14 }).map((all) => all.join(""))
  const leaf = fc.oneof(
    soup,
    fc.anything({ withNullPrototype: true, withBigInt: true, withSparseArray: true, withTypedArray: true })
  )
  const keys = fc.constantFrom(
    ..."host port path mode SO_RCVBUF linger attachFilter multicastInterfaceV4 bindToDevice".split(" ")
  )
  const fields = fc.dictionary(keys, leaf, { maxKeys: 2 })
  const input = fc.oneof(
    leaf,
    fields,
    fc.uint8Array(),
    fc.record({ address: fc.oneof(leaf, fields) }),
    fc.record({ address: fc.constant("0.0.0.0:1"), options: fields })
  )
  for (const parser of [Spec.parseListener, Spec.parseDialler, Spec.parseReceiver] as Array<any>) {
    fc.assert(
      fc.property(input, (given) => {
        const outcome: any = Effect.runSync(
          Effect.match(parser(given), {
            onSuccess: (spec) => spec,
            onFailure: (error: any) => error._tag
          }) as any
        )
        if (outcome !== "SpecError") expect(Effect.runSync(parser(JSON.stringify(outcome)))).toEqual(outcome)
      }),
      { seed: 3, numRuns: 3000 }
    )
  }
})
