import { ChevronsUpDown } from 'lucide-react';
import { type ReactNode, useId } from 'react';

interface FieldProps<Value> {
  label: string;
  value: Value;
  onChange: (value: Value) => void;
}

interface GroupProps {
  title: string;
  hint?: string;
  children: ReactNode;
}

export function Group({ title, hint, children }: GroupProps): ReactNode {
  return (
    <section className="settings-group">
      <h3>{title}</h3>
      <div className="settings-card">{children}</div>
      {hint && <p className="settings-hint">{hint}</p>}
    </section>
  );
}

export function SwitchRow({ label, value, onChange }: FieldProps<boolean>): ReactNode {
  return (
    <label className="settings-row">
      {label}
      <input
        type="checkbox"
        role="switch"
        className="switch"
        checked={value}
        onChange={({ target }) => onChange(target.checked)}
      />
    </label>
  );
}

interface AmountProps extends FieldProps<number> {
  steps: readonly number[];
  show: (amount: number) => string;
}

/** Offers the present amount too, as the keys and the command line reach others than `steps`. */
export function AmountRow({ label, value, steps, show, onChange }: AmountProps): ReactNode {
  const id = useId();
  const amounts = [...new Set([...steps, value])].sort((a, b) => a - b);
  return (
    <div className="settings-row">
      <label htmlFor={id}>{label}</label>
      <span className="amount">
        <select
          id={id}
          className="choice"
          value={value}
          onChange={({ target }) => onChange(Number(target.value))}
        >
          {amounts.map((amount) => (
            <option key={amount} value={amount}>
              {show(amount)}
            </option>
          ))}
        </select>
        <ChevronsUpDown />
      </span>
    </div>
  );
}
