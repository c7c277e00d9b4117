import { type ReactNode, useRef, useState } from 'react';
import type { ImportReport } from '../../../shared/model/shelf.ts';
import { strings } from '../../../shared/strings/index.ts';
import { explain } from '../../../shared/strings/phrases.ts';
import { exportData } from '../../state/export-data.ts';
import { useServices } from '../../state/services.ts';
import { IconButton } from '../../ui/buttons.tsx';
import { Group } from './fields.tsx';

function reveal(element: Element | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}

function MissingPaths({ paths }: { paths: string[] }): ReactNode {
  const { missing, missingHint } = strings.settings.data;
  // Each volume of a set reports its path.
  const listed = [...new Set(paths)].sort(new Intl.Collator(undefined, { numeric: true }).compare);
  if (listed.length === 0) return null;
  return (
    <div className="missing-paths" ref={reveal}>
      <p role="alert">{missing(listed.length)}</p>
      <p className="settings-note">{missingHint}</p>
      <ul tabIndex={0} aria-label={missing(listed.length)}>
        {listed.map((path) => (
          <li key={path}>{path}</li>
        ))}
      </ul>
    </div>
  );
}

export function DataSettings(): ReactNode {
  const { engine, host } = useServices();
  const { title, hint, row, exportAll, importFile, importing, imported } = strings.settings.data;
  const input = useRef<HTMLInputElement>(null);
  // Not its words, as the import may change the language.
  const [status, setStatus] = useState<ImportReport | 'importing' | null>(null);
  const report = status === 'importing' ? null : status;
  const [failure, setFailure] = useState('');

  const follow = (work: Promise<unknown>): void => {
    setFailure('');
    work.catch((error: unknown) => {
      setStatus(null);
      setFailure(explain(error));
    });
  };

  const merge = async (file: File): Promise<void> => {
    setStatus('importing');
    setStatus(await engine.call('shelf.import', { path: await host.pathOf(file) }));
  };

  return (
    <Group title={title} hint={hint}>
      <div className="settings-row">
        <span role="status">{report ? imported(report.items) : status ? importing : row}</span>
        <span className="settings-buttons">
          <IconButton
            className="filled"
            label={exportAll}
            title=""
            showsLabel
            onClick={() => follow(exportData(engine))}
          />
          <IconButton
            className="filled"
            label={importFile}
            title=""
            showsLabel
            onClick={() => input.current?.click()}
          />
        </span>
        <input
          ref={input}
          hidden
          type="file"
          accept=".json"
          onChange={({ target }) => {
            const [file] = target.files ?? [];
            if (file) follow(merge(file));
            target.value = '';
          }}
        />
        {report && <p className="settings-note">{strings.settings.data.settingsKept}</p>}
        {report && <MissingPaths paths={report.missing} />}
        {failure && (
          <p className="settings-note" role="alert">
            {failure}
          </p>
        )}
      </div>
    </Group>
  );
}
