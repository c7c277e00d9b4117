import './segments.css';
import { type ReactNode, useId } from 'react';

interface SegmentsProps<Value extends string> {
  label: string;
  names: Record<Value, string>;
  value: Value;
  onChange: (value: Value) => void;
}

/** Radio buttons, drawn as one bar. */
export function Segments<Value extends string>(props: SegmentsProps<Value>): ReactNode {
  const { label, names, value, onChange } = props;
  const group = useId();
  return (
    <div className="segments" role="radiogroup" aria-label={label}>
      {(Object.keys(names) as Value[]).map((each) => (
        <label key={each}>
          <input
            type="radio"
            name={group}
            checked={each === value}
            tabIndex={each === value ? 0 : -1}
            onChange={() => onChange(each)}
          />
          {names[each]}
        </label>
      ))}
    </div>
  );
}
