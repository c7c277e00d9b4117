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

interface ChoiceProps<Value> extends FieldProps<Value> {
  choices: readonly Value[];
  show: (choice: Value) => string;
}

export function ChoiceRow<Value extends string | number>(props: ChoiceProps<Value>): ReactNode {
  const { label, value, choices, show, onChange } = props;
  const id = useId();
  return (
    <div className="settings-row">
      <label htmlFor={id}>{label}</label>
      <span className="settings-choice">
        <select
          id={id}
          className="choice"
          value={value}
          onChange={({ target }) => onChange(choices[target.selectedIndex] ?? value)}
        >
          {choices.map((choice) => (
            <option key={choice} value={choice}>
              {show(choice)}
            </option>
          ))}
        </select>
        <ChevronsUpDown />
      </span>
    </div>
  );
}

/** Offers the present amount too, as the keys and the command line reach others than `choices`. */
export function AmountRow(props: ChoiceProps<number>): ReactNode {
  const amounts = [...new Set([...props.choices, props.value])].sort((a, b) => a - b);
  return <ChoiceRow {...props} choices={amounts} />;
}
