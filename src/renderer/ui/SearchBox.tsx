import { Search } from 'lucide-react';
import type { ComponentProps, KeyboardEvent, ReactNode } from 'react';
import { MAX_QUERY_LENGTH } from '../../shared/limits.ts';

interface SearchBoxProps extends Omit<ComponentProps<'input'>, 'onChange' | 'onKeyDown'> {
  label: string;
  onChange: (typed: string) => void;
  /** Not called for the keys with which an input method composes a character. */
  onKeyDown: (event: KeyboardEvent<HTMLInputElement>) => void;
}

/** `children` go at the end of the field. */
export function SearchBox({
  label,
  onChange,
  onKeyDown,
  className = '',
  children,
  ...input
}: SearchBoxProps): ReactNode {
  return (
    <label className={`search-field ${className}`}>
      <Search />
      <input
        type="text"
        role="searchbox"
        dir="auto"
        enterKeyHint="search"
        maxLength={MAX_QUERY_LENGTH}
        aria-label={label}
        onChange={({ target }) => onChange(target.value)}
        onKeyDown={(event) => event.nativeEvent.isComposing || onKeyDown(event)}
        {...input}
      />
      {children}
    </label>
  );
}
