import type { ReactNode } from 'react';
import { words } from '../../shared/words/index.ts';
import { useApp } from '../app/services.ts';

/** For names that came out garbled: the code page that they were guessed to be in, and the others. */
export function NameEncoding({ encoding }: { encoding: string }): ReactNode {
  const reopen = useApp((state) => state.reopen);
  const names: Record<string, string> = { [encoding]: encoding, ...words.encodings.names };
  return (
    <section>
      <label className="labelled-choice">
        {words.encodings.label}
        <select
          className="choice"
          value={encoding}
          onChange={({ target }) => void reopen({ encoding: target.value })}
        >
          {Object.entries(names).map(([value, name]) => (
            <option key={value} value={value}>
              {name}
            </option>
          ))}
        </select>
      </label>
    </section>
  );
}
