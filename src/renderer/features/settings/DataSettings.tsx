import { type ReactNode, useRef, useState } from 'react';
import { DEFAULT_SETTINGS } from '../../../shared/contract/settings.ts';
import { messageOf } from '../../../shared/errors.ts';
import { translateCause } from '../../../shared/strings/causes.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useServices } from '../../state/services.ts';
import { IconButton } from '../../ui/buttons.tsx';
import { Group } from './fields.tsx';

/** Long enough for a browser to have started the download. */
const KEEP_URL_MS = 60_000;

/** Electron answers a download with its save dialog. */
function download(text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/json' }));
  const name = `zipleaf-${new Date().toISOString().slice(0, 10)}.json`;
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MS);
}

export function DataSettings(): ReactNode {
  const { app, engine, host } = useServices();
  const { title, hint, row, exportAll, importFile, importing, imported } = strings.settings.data;
  const input = useRef<HTMLInputElement>(null);
  const [status, setStatus] = useState('');
  const [failure, setFailure] = useState('');

  const follow = (work: Promise<unknown>): void => {
    setFailure('');
    work.catch((error: unknown) => {
      setStatus('');
      setFailure(translateCause(messageOf(error)));
    });
  };

  const merge = async (file: File): Promise<void> => {
    setStatus(importing);
    const { items } = await engine.call('shelf.import', { path: await host.pathOf(file) });
    app.setState({ settings: { ...DEFAULT_SETTINGS, ...(await engine.call('settings.get', {})) } });
    setStatus(imported(items));
  };

  return (
    <Group title={title} hint={hint}>
      <div className="settings-row">
        <span role="status">{status || row}</span>
        <span className="settings-buttons">
          <IconButton
            className="filled"
            label={exportAll}
            title=""
            showsLabel
            onClick={() => follow(engine.call('shelf.export', {}).then(download))}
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
        {failure && (
          <p className="settings-note" role="alert">
            {failure}
          </p>
        )}
      </div>
    </Group>
  );
}
