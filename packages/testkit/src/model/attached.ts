/** State that one part of the simulator keeps for each host or network. It is made on first use. */
export const attached = <K extends object, A>(make: (key: K) => A): ((key: K) => A) => {
  const values = new WeakMap<K, A>()
  return (key) => values.get(key) ?? values.set(key, make(key)).get(key)!
}
