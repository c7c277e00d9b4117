import './controls.css';
import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, MouseEvent, ReactNode } from 'react';
import { type CommandId, COMMANDS } from '../../shared/commands.ts';
import { offers } from '../platform/host.ts';
import { keyLabel } from '../platform/keys.ts';
import { useKeymap } from '../state/commands.ts';
import { useServices } from '../state/services.ts';

interface IconButtonProps extends ComponentProps<'button'> {
  icon?: LucideIcon;
  label: string;
  /** Shows the label beside the icon, and not only to screen readers and in the tooltip. */
  showsLabel?: boolean;
}

/** A click leaves the focus where it was, so that Space still plays and does not click again. */
function keepFocus(event: MouseEvent): void {
  event.preventDefault();
}

export function IconButton(props: IconButtonProps): ReactNode {
  const { icon: Icon, label, showsLabel, className = '', children, ...rest } = props;
  return (
    <button
      type="button"
      className={`button ${className}`}
      aria-label={label}
      title={label}
      onMouseDown={keepFocus}
      {...rest}
    >
      {Icon && <Icon />}
      {showsLabel && <span className="button-label">{label}</span>}
      {children}
    </button>
  );
}

/** Empty for a command that has no key. */
export function useShortcut(command: CommandId): string {
  return keyLabel(useKeymap()[command][0] ?? '');
}

type CommandButtonProps = Omit<IconButtonProps, 'label'> & { command: CommandId; label?: string };

/** Runs a command, and takes its name and its tooltip from the table. */
export function CommandButton({ command, label, ...rest }: CommandButtonProps): ReactNode {
  const { commands, host } = useServices();
  const name = label ?? COMMANDS[command].label;
  const shortcut = useShortcut(command);
  if (!offers(host, command)) return null;
  return (
    <IconButton
      label={name}
      title={shortcut ? `${name} (${shortcut})` : name}
      onClick={() => commands.getState().run(command)}
      {...rest}
    />
  );
}
