import { Check, type LucideIcon } from 'lucide-react';
import { type ComponentProps, type ReactNode, useId } from 'react';
import type { CommandId } from '../../shared/commands.ts';
import { CommandButton, IconButton, useShortcut } from './buttons.tsx';

interface MenuProps extends ComponentProps<typeof IconButton> {
  /** Whether it stays open after a choice, for choices that are tried against the picture. */
  stays?: boolean;
}

/** A button, and the list that it opens below itself. */
export function Menu({ stays, children, ...button }: MenuProps): ReactNode {
  const id = useId();
  const anchor = `--menu-${id.replace(/\W/g, '')}`;
  return (
    <>
      <IconButton {...button} popoverTarget={id} style={{ anchorName: anchor }} />
      <div
        id={id}
        popover="auto"
        className="menu surface"
        style={{ positionAnchor: anchor }}
        role="group"
        aria-label={button.label}
        onClick={({ target, currentTarget }) => {
          const chosen = (target as Element).closest(stays ? '[data-closes-menu]' : 'button');
          if (chosen) currentTarget.hidePopover();
        }}
      >
        {children}
      </div>
    </>
  );
}

interface ChoiceProps {
  label: string;
  icon?: LucideIcon;
  isOn?: boolean;
  onClick: () => void;
}

export function Choice({ isOn, icon, ...rest }: ChoiceProps): ReactNode {
  return <IconButton {...rest} icon={icon ?? Check} aria-pressed={isOn} title="" showsLabel />;
}

interface CommandChoiceProps extends Partial<Omit<ChoiceProps, 'onClick'>> {
  command: CommandId;
  /** Closes even a menu that stays. */
  closes?: boolean;
}

export function CommandChoice({ isOn, icon, closes, ...rest }: CommandChoiceProps): ReactNode {
  return (
    <CommandButton
      {...rest}
      icon={icon ?? Check}
      aria-pressed={isOn}
      data-closes-menu={closes}
      title=""
      showsLabel
    >
      <kbd>{useShortcut(rest.command)}</kbd>
    </CommandButton>
  );
}
