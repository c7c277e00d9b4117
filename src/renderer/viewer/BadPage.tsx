import { ImageOff, Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import { previewUrl } from '../../shared/contract/urls.ts';
import { baseName } from '../../shared/files/names.ts';
import { type PageEntry, type Problem, reasonOf } from '../../shared/model/item.ts';
import { strings } from '../../shared/strings/index.ts';
import { causeAsSentence, explainCause } from '../../shared/strings/phrases.ts';
import { useItem } from '../state/item.ts';
import { Picture } from '../ui/Picture.tsx';

interface BadPageProps {
  index: number;
  page: PageEntry;
  problem: Problem;
}

/** Shown in place of a page that cannot be read, with as much of the reason as fits. */
export function BadPage({ index, page, problem }: BadPageProps): ReactNode {
  const item = useItem((state) => state.summary.id);

  if (page.reason?.key === 'offline')
    return (
      <span className="offline-page" title={causeAsSentence(page.reason)}>
        <Picture url={previewUrl(item, index)} alt="" />
        <span>
          <Unplug aria-label={strings.shelf.offline} />
          <small>{causeAsSentence(page.reason)}</small>
        </span>
      </span>
    );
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
