import { ImageOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { baseName } from '../../shared/files/names.ts';
import { type PageEntry, type Problem, reasonOf } from '../../shared/model/item.ts';
import { strings } from '../../shared/strings/index.ts';
import { explainCause } from '../../shared/strings/phrases.ts';

/** Shown in place of a page that cannot be read, with as much of the reason as fits. */
export function BadPage({ page, problem }: { page: PageEntry; problem: Problem }): ReactNode {
  return (
    <span className="bad-page">
      <ImageOff />
      <strong>{strings.problems[problem]}</strong>
      <small>
        {baseName(page.name)}
        <span>: {explainCause(reasonOf(page))}</span>
      </small>
    </span>
  );
}
