/** What the page knows of being served to a visitor, which the server marks it with. */
import { strings } from '../../shared/strings/index.ts';

/** Null in a window on the user's own computer. */
export function currentVisit(): { mayUpload: boolean } | null {
  const mark = document.querySelector<HTMLMetaElement>('meta[name=zipleaf-visitor]');
  return mark && { mayUpload: mark.content === 'uploads' };
}

/** A visitor cannot start the server again, and is refused by one that came back with another key. */
export function whyUnanswered(status?: number): string {
  if (!currentVisit()) return strings.engineGone;
  const { locked, lockedHint, unreachable } = strings.visiting;
  return status === 403 ? `${locked}\n${lockedHint}` : unreachable;
}
