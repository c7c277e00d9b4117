import { ScanText } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { useItem, useItemStore } from '../../state/item.ts';
import { useAnswer, useServices } from '../../state/services.ts';
import { useText } from '../../state/text.tsx';
import { IconButton } from '../../ui/buttons.tsx';
import { languageName } from '../../ui/language-names.ts';

const ADD = '+';

function useReportFailure(): (error: unknown) => void {
  const { app } = useServices();
  return (error) => app.getState().reportError(error);
}

function LanguageChoice({
  value,
  onChange,
}: {
  value: string;
  onChange: (name: string) => void;
}): ReactNode {
  const { engine, host } = useServices();
  const names = useAnswer('languages.list', {}, value) ?? [];
  const input = useRef<HTMLInputElement>(null);
  const reportFailure = useReportFailure();

  const add = async (file: File | undefined): Promise<void> => {
    if (file) onChange(await engine.call('languages.add', { path: await host.pathOf(file) }));
  };
  return (
    <>
      <select
        className="choice"
        aria-label={strings.text.language}
        value={value}
        onChange={({ target }) =>
          target.value === ADD ? input.current?.click() : onChange(target.value)
        }
      >
        {[...new Set([...names, value])].map((name) => (
          <option key={name} value={name}>
            {languageName(name)}
          </option>
        ))}
        <option value={ADD}>{strings.text.addLanguage}</option>
      </select>
      <input
        ref={input}
        type="file"
        accept=".traineddata,.gz"
        hidden
        onChange={({ target }) => void add(target.files?.[0]).catch(reportFailure)}
      />
    </>
  );
}

/** How an item's text is coming along, and the offer to recognise it if it came with none. */
export function Recognition(): ReactNode {
  const { engine, host } = useServices();
  const store = useItemStore();
  const item = useItem((state) => state.summary.id);
  const total = useItem((state) => state.pages.length);
  const wording = useItem(({ summary }) =>
    summary.kind === 'album' ? 'albumProgress' : 'progress',
  );
  const status = useText((state) => state.status);
  const [chosen, setChosen] = useState<string>();
  const reportFailure = useReportFailure();
  if (!status) return null;

  const { origin, work, pages } = status;
  if (work?.kind === 'reading') {
    return (
      <div className="recognition">
        <p>{strings.text.reading}</p>
        <progress value={work.fraction} aria-label={strings.text.reading} />
      </div>
    );
  }
  if (origin === 'file') return null;
  if (host.visitor) return !origin && <p className="panel-note">{strings.visiting.noText}</p>;

  const language = chosen ?? status.language ?? 'eng';
  const isSameLanguage = language === status.language;
  const start = (): void =>
    void engine
      .call('text.recognise', { item, language, from: store.getState().position })
      .catch(reportFailure);
  // The text in an earlier language stays until the work is done, and must not count.
  const progress = strings.text[wording](work ? Math.round(work.fraction * total) : pages, total);

  return (
    <div className="recognition">
      {!origin && !work && <strong>{strings.text.none}</strong>}
      <p>{origin || work ? progress : strings.text.offer}</p>
      {work && <progress value={work.fraction} aria-label={progress} />}
      <div>
        {work && (
          <IconButton
            label={strings.text.stop}
            className="filled"
            showsLabel
            onClick={() => engine.tell('text.stop', { item })}
          />
        )}
        {!work && !(isSameLanguage && pages === total) && (
          <IconButton
            icon={ScanText}
            label={isSameLanguage ? strings.text.resume : strings.text.recognise}
            className="primary"
            showsLabel
            onClick={start}
          />
        )}
        {!work && <LanguageChoice value={language} onChange={setChosen} />}
      </div>
    </div>
  );
}

/** A thin line along the window's edge, for as long as text is being read or recognised. */
export function TextProgress(): ReactNode {
  const work = useText(({ status }) => status?.work);
  return (
    work && (
      <progress
        className="text-progress"
        value={work.fraction}
        aria-label={work.kind === 'reading' ? strings.text.reading : strings.text.recognise}
      />
    )
  );
}
