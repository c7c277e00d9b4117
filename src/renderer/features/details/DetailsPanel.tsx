import { distinct } from '../../../shared/causes.ts';
import { explainCause } from '../../../shared/strings/phrases.ts';
import './details.css';
import { lazy, type ReactNode, Suspense, useEffect, useState } from 'react';
import { baseName, folderOf, isRawName } from '../../../shared/files/names.ts';
import { type PageDetails, reasonOf } from '../../../shared/model/item.ts';
import { strings } from '../../../shared/strings/index.ts';
import { clock } from '../../../shared/strings/numbers.ts';
import { liveFilmOf, originalOf } from '../../state/hidden-pages.ts';
import { currentPage, useItem } from '../../state/item.ts';
import { useServices } from '../../state/services.ts';
import { useText } from '../../state/text.tsx';
import { Panel } from '../../ui/Panel.tsx';
import { About, NameEncoding } from './About.tsx';
import { Facts } from './Facts.tsx';
import { OtherFilesButton } from './OtherFilesPanel.tsx';
import { cameraFacts, fileSize, iptcFacts, positionIn } from './photo-facts.ts';
import { useTaken } from './use-taken.ts';

const PlaceMap = lazy(() => import('./PlaceMap.tsx'));

/** The last page's details stay until the next arrive, so that the panel does not flicker. */
function useDetails(item: string, index: number | null): (PageDetails & { index: number }) | null {
  const { engine } = useServices();
  const [details, setDetails] = useState<(PageDetails & { index: number }) | null>(null);
  useEffect(() => {
    if (index === null) return;
    let isCurrent = true;
    engine
      .call('pages.details', { item, index })
      .then((answer) => isCurrent && setDetails({ ...answer, index }), console.warn);
    return () => void (isCurrent = false);
  }, [engine, item, index]);
  return index === null ? null : details;
}

export function DetailsPanel(): ReactNode {
  const summary = useItem((state) => state.summary);
  const { id } = summary;
  const textWarnings = useText((state) => state.status?.warnings);
  const warnings = distinct([...summary.warnings, ...(textWarnings ?? [])]);
  const details = useDetails(id, useItem(currentPage));
  const taken = useTaken(details?.index ?? -1, details);
  const page = useItem((state) => details && state.pages[details.index]);
  const rawNames = useItem(({ hidden, pages }) =>
    hidden.companionsOf
      .get(details?.index ?? -1)
      ?.map((raw) => baseName(pages[raw]?.name ?? ''))
      .filter(isRawName)
      .join(', '),
  );
  const liveFilm = useItem((state) => state.pages[liveFilmOf(details?.index ?? -1, state) ?? -1]);
  const original = useItem((state) => state.pages[originalOf(details?.index ?? -1, state) ?? -1]);
  const folder = folderOf(details?.source?.name ?? page?.name ?? '');
  const seconds = page?.motion?.seconds;
  const position = details && positionIn(details);

  return (
    <Panel title={strings.details.name}>
      <About summary={summary} />
      {details && page && (
        <>
          <section className="page-heading">
            <strong dir="auto">{baseName(page.name)}</strong>
            <p>
              {[
                page.width && `${page.width} × ${page.height}`,
                seconds !== undefined && clock(seconds),
                fileSize(details.bytes),
              ]
                .filter(Boolean)
                .join(' · ')}
            </p>
            {rawNames && <p>{strings.details.raw(rawNames)}</p>}
            {liveFilm && <p>{strings.details.liveFilm(baseName(liveFilm.name))}</p>}
            {original && <p>{strings.photos.edited(original.name)}</p>}
            {details.source && <p dir="auto">{strings.photos.where(details.source.path)}</p>}
            {folder && <p dir="auto">{folder}</p>}
            {page.label && <p>{strings.item.printed([page.label])}</p>}
            {page.reason?.key === 'offline' && <p>{strings.shelf.offline}</p>}
            {page.problem && page.reason?.key !== 'offline' && (
              <p>{`${strings.problems[page.problem]}: ${explainCause(reasonOf(page))}`}</p>
            )}
          </section>
          <Facts facts={cameraFacts(details, taken)} />
          {position && (
            <div className="place-map">
              <Suspense>
                <PlaceMap {...position} label={strings.details.map} />
              </Suspense>
            </div>
          )}
          <Facts heading={strings.details.description} facts={iptcFacts(details.iptc)} />
        </>
      )}
      {summary.encoding && <NameEncoding encoding={summary.encoding} />}
      {summary.others.videos + summary.others.files > 0 && (
        <section>
          <h3>{strings.others.name}</h3>
          <OtherFilesButton />
        </section>
      )}
      {warnings.length > 0 && (
        <section>
          <h3>{strings.details.warnings}</h3>
          {warnings.map(explainCause).map((warning) => (
            <p key={warning} className="panel-warning">
              {warning}
            </p>
          ))}
        </section>
      )}
    </Panel>
  );
}
