export const quantile = (values, fraction) =>
  values.toSorted((a, b) => a - b)[Math.min(Math.floor(values.length * fraction), values.length - 1)]

export const median = (values) => quantile(values, 0.5)

/** The ratio within each round, so that a slow moment of the machine falls on both sides. */
export const paired = (tops, bottoms) => {
  const ratios = tops.map((top, round) => top / bottoms[round])
  return { median: median(ratios), low: Math.min(...ratios), high: Math.max(...ratios) }
}
