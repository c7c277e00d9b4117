import { ImageOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { baseName } from '../../shared/files/names.ts';
import type { PageEntry, Problem } from '../../shared/model/item.ts';
import { translateCause } from '../../shared/strings/causes.ts';
import { strings } from '../../shared/strings/index.ts';

/** Shown in place of a page that cannot be read, with as much of the reason as fits. */
export function BadPage({ page, problem }: { page: PageEntry; problem: Problem }): ReactNode {
  return (
    <span className="bad-page">
      <ImageOff />
      <strong>{strings.problems[problem]}</strong>
      <small>
        {baseName(page.name)}
        <span>: {translateCause(page.reason ?? '')}</span>
      </small>
    </span>
  );
}
