/** What is said over the screen. */
import type { Cause } from '../../shared/causes.ts';
import { explain, explainCause } from '../../shared/strings/phrases.ts';

export interface Notice {
  tone: 'error' | 'warning' | 'info';
  title?: string;
  message: string;
  action?: { label: string; run: () => void };
}

export interface NoticesState {
  notice: Notice | null;
  /** A word or two on what a key did. */
  toast: { text: string } | null;
  notify: (notice: Notice | null) => void;
  reportError: (error: unknown, title?: string) => void;
  warn: (warnings: readonly Cause[]) => void;
  showToast: (text: string) => void;
}

export function createNoticesState(set: (changes: Partial<NoticesState>) => void): NoticesState {
  return {
    notice: null,
    toast: null,
    notify: (notice) => set({ notice }),
    reportError: (error, title) =>
      set({ notice: { tone: 'error', title, message: explain(error) } }),
    warn: (warnings) =>
      set({ notice: { tone: 'warning', message: warnings.map(explainCause).join('\n') } }),
    showToast: (text) => set({ toast: { text } }),
  };
}
