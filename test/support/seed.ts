import fc from "fast-check";

// Property tests are repeatable; SEED tries other cases.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 2001) });
