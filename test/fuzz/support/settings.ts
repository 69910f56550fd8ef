/** How many trials each target gets. */
export const COUNT = Number(process.env.SHARDWISE_FUZZ_COUNT ?? 50);
/** A long run also records the jobs that are slow to set up. */
export const IS_LONG_RUN = COUNT >= 1000;
export const SEED = Number(process.env.SHARDWISE_FUZZ_SEED ?? 1);
