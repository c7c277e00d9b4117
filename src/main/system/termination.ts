const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** npm and other wrappers repeat the terminal's Ctrl+C, sooner than a finger can. */
export const ECHO_MS = 150;

/**
 * A launcher asks its child to stop by closing the channel between them. A signal would not do: on
 * Windows, `kill` ends a process outright.
 */
export function onLauncherGone(stop: () => void): void {
  if (process.connected === false) stop();
  else process.once('disconnect', stop);
  process.channel?.unref();
}

/** Does what SIGTERM would, also on Windows. */
export function terminate(): void {
  if (!process.emit('SIGTERM', 'SIGTERM')) process.kill(process.pid, 'SIGTERM');
}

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
