const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * If Ctrl-C or a kill comes during `work`, calls `cleanUp` and then ends as the signal would have. A handler waits for
 * the event loop, so `work` must return to it often.
 */
export async function cleaningUpOnStop<T>(cleanUp: () => void, work: () => Promise<T>): Promise<T> {
  const release = (): void => {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  };
  const stop = (signal: NodeJS.Signals): void => {
    release();
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  try {
    return await work();
  } finally {
    release();
  }
}
