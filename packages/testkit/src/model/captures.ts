/**
 * What makes the capture of each failed run, by that run's trace. A field of the error would be printed by test runners,
 * or else be lost when the error is copied with `...`.
 */
export const captures = new WeakMap<ReadonlyArray<string>, () => Uint8Array>()
