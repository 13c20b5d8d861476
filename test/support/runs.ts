/** RUNS=20 makes every property try twenty times as many cases. */
export const runs = (count: number) => ({ numRuns: count * Number(process.env.RUNS ?? 1) });
