import { ImageOff } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PageEntry, Problem } from '../../shared/model.ts';
import { baseName } from '../../shared/names.ts';
import { words } from '../../shared/words/index.ts';

/** Stands in a page's place, and says as much of what is wrong as there is room for. */
export function BadPage({ page, problem }: { page: PageEntry; problem: Problem }): ReactNode {
  return (
    <span className="bad-page">
      <ImageOff />
      <strong>{words.problems[problem]}</strong>
      <small>
        {baseName(page.name)}
        <span>: {page.reason}</span>
      </small>
    </span>
  );
}
