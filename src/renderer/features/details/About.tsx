import type { ReactNode } from 'react';
import { webLink } from '../../../shared/files/names.ts';
import type { ItemSummary } from '../../../shared/model/item.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useApp } from '../../state/services.ts';
import { languageName } from '../../ui/language-names.ts';
import { FactList } from './Facts.tsx';

const DESCRIPTIONS = ['description', 'summary'];
/** Libraries spell some fields in more than one way. */
const ALIASES = new Map([
  ['call-number', 'call_number'],
  ['title_id', 'title-id'],
  ['titleid', 'title-id'],
  ['due-diligence', 'duediligence'],
  ['due_diligence', 'duediligence'],
]);

/** A parsed document is inert: nothing in it loads or runs, and only its text is taken. */
function textOfHtml(html: string): string {
  const { body } = new DOMParser().parseFromString(html, 'text/html');
  for (const hidden of body.querySelectorAll('script, style, noscript')) hidden.remove();
  for (const block of body.querySelectorAll('br, p, div, li, tr')) block.after('\n');
  return body.textContent.replace(/\s*\n\s*/g, '\n').trim();
}

function Value({ name, text }: { name: string; text: string }): ReactNode {
  const link = webLink(text);
  if (link) {
    return (
      <a href={link} target="_blank" rel="noreferrer">
        {text.replace(/^https?:\/\/(?:www\.)?|\/$/g, '')}
      </a>
    );
  }
  const statuses = new Map(Object.entries(strings.about.copyright));
  return <p>{name === 'language' ? languageName(text) : (statuses.get(text) ?? text)}</p>;
}

/** The book's metadata: the fields that readers and libraries look for, then the rest. */
export function About({ summary }: { summary: ItemSummary }): ReactNode {
  const fields = new Map(
    Object.entries(summary.metadata).map(([name, values]) => [ALIASES.get(name) ?? name, values]),
  );
  if (fields.size === 0) return null;

  const fact = (name: string, label = name): [string, ReactNode] => [
    label,
    fields.get(name)?.map((text, at) => <Value key={at} name={name} text={text} />),
  ];
  const labels: Partial<Record<string, string>> = strings.about.fields;
  const known = Object.keys(labels).filter((name) => fields.has(name));
  const others = [...fields.keys()].filter(
    (name) => !known.includes(name) && !DESCRIPTIONS.includes(name),
  );
  const description = DESCRIPTIONS.flatMap((name) => fields.get(name) ?? []).map(textOfHtml);

  return (
    <section>
      <h3>{strings.about.heading[summary.kind]}</h3>
      <FactList facts={known.map((name) => fact(name, labels[name]))} />
      {description.map((text, at) => (
        <p key={at} className="about-description" dir="auto">
          {text}
        </p>
      ))}
      {others.length > 0 && (
        <details>
          <summary>{strings.about.more}</summary>
          <FactList facts={others.map((name) => fact(name))} />
        </details>
      )}
    </section>
  );
}

/** For names that came out garbled: the code page that they were guessed to be in, and the others. */
export function NameEncoding({ encoding }: { encoding: string }): ReactNode {
  const reopen = useApp((state) => state.reopen);
  const names: Record<string, string> = { [encoding]: encoding, ...strings.encodings.names };
  return (
    <section>
      <label className="labelled-choice">
        {strings.encodings.label}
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
