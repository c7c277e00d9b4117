import type { ReactNode } from 'react';

interface FactsProps {
  heading?: string;
  facts: readonly (readonly [name: string, value: ReactNode])[];
}

export function FactList({ facts }: Pick<FactsProps, 'facts'>): ReactNode {
  return (
    <dl className="facts">
      {facts.map(([name, value], at) => (
        <div key={at}>
          <dt>{name}</dt>
          <dd dir="auto">{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Facts({ heading, facts }: FactsProps): ReactNode {
  if (facts.length === 0) return null;
  return (
    <section>
      {heading && <h3>{heading}</h3>}
      <FactList facts={facts} />
    </section>
  );
}
