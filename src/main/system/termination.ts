const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** npm and other wrappers repeat the terminal's Ctrl+C, sooner than a finger can. */
export const ECHO_MS = 150;

/**
 * Calls `stop` once, when the process is asked to end. A second Ctrl+C then ends it at once.
 * Returns the function that stops listening.
 */
export function onTermination(stop: (signal: NodeJS.Signals) => void): () => void {
  let isStopping = false;
  const hear = (signal: NodeJS.Signals): void => {
    if (isStopping) return;
    isStopping = true;
    setTimeout(() => process.off('SIGINT', hear), ECHO_MS);
    stop(signal);
  };
  for (const signal of SIGNALS) process.on(signal, hear);
  return () => SIGNALS.forEach((signal) => process.off(signal, hear));
}
