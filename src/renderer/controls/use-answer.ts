import { useEffect, useState } from 'react';
import type { CallName, Input, Output } from '../../shared/contract.ts';
import { useServices } from '../app/services.ts';

/**
 * The engine's answer to a call, or undefined until it comes. It is asked again when `version`
 * changes, and the old answer stays meanwhile. With a null input nothing is asked.
 */
export function useAnswer<Name extends CallName>(
  name: Name,
  input: Input<Name> | null,
  version?: unknown,
): Output<Name> | undefined {
  const { engine } = useServices();
  const question = input && JSON.stringify(input);
  const [last, setLast] = useState<{ question: string; answer: Output<Name> }>();

  useEffect(() => {
    if (!question) return;
    let isCurrent = true;
    engine
      .call(name, JSON.parse(question) as Input<Name>)
      .then((answer) => isCurrent && setLast({ question, answer }), console.warn);
    return () => void (isCurrent = false);
  }, [engine, name, question, version]);

  return last?.question === question ? last?.answer : undefined;
}
