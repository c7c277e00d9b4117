import { Check, type LucideIcon } from 'lucide-react';
import {
  type ComponentProps,
  type KeyboardEvent,
  type ReactNode,
  useId,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import { type CommandId, COMMANDS } from '../../shared/commands.ts';
import { useCommandIs } from '../state/commands.ts';
import { CommandButton, IconButton, useShortcut } from './buttons.tsx';

interface MenuProps extends ComponentProps<typeof IconButton> {
  /** Whether it stays open after a choice, for choices that are tried against the picture. */
  stays?: boolean;
  /** Controls such as sliders, which ARIA does not allow among a menu's items. */
  footer?: ReactNode;
}

const STEPS: Partial<Record<string, 1 | -1>> = {
  ArrowDown: 1,
  ArrowRight: 1,
  ArrowUp: -1,
  ArrowLeft: -1,
};

function controlsIn(menu: HTMLElement): HTMLElement[] {
  return [...menu.querySelectorAll<HTMLElement>('button:enabled, input')].filter((control) =>
    control.checkVisibility(),
  );
}

/** Arrows, Home and End move the focus, and Tab leaves. Other keys go on to their commands. */
function navigate(event: KeyboardEvent<HTMLElement>): void {
  const { key, target, currentTarget: menu } = event;
  if (key === 'Tab') return menu.hidePopover();
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (target instanceof HTMLInputElement && key !== 'ArrowDown' && key !== 'ArrowUp') return;
  const controls = controlsIn(menu);
  const at = controls.indexOf(target as HTMLElement);
  const step = STEPS[key];
  const next = step ? (at === -1 ? Math.min(0, step) : at + step) : { Home: 0, End: -1 }[key];
  if (next === undefined) return;
  event.preventDefault();
  controls.at(next % controls.length)?.focus();
}

/** A button, and the menu that it opens below itself. */
export function Menu({ stays, footer, children, ...button }: MenuProps): ReactNode {
  const id = useId();
  const anchor = `--menu-${id.replace(/\W/g, '')}`;
  const popover = useRef<HTMLDivElement>(null);
  const [isOpen, setOpen] = useState(false);
  // Opening moves the focus to a popover that has this attribute, which React does not write.
  useLayoutEffect(() => popover.current?.setAttribute('autofocus', ''), []);

  return (
    <>
      <IconButton
        {...button}
        popoverTarget={id}
        aria-haspopup="menu"
        aria-expanded={isOpen}
        style={{ anchorName: anchor }}
      />
      <div
        ref={popover}
        id={id}
        popover="auto"
        className="menu surface"
        style={{ positionAnchor: anchor }}
        tabIndex={-1}
        onToggle={({ newState, currentTarget: menu }) => {
          setOpen(newState === 'open');
          // Opened by a key, it starts on its first item.
          if (menu.matches(':focus-visible')) controlsIn(menu)[0]?.focus();
        }}
        onKeyDown={navigate}
        onClick={({ target, currentTarget }) => {
          const chosen = (target as Element).closest(stays ? '[data-closes-menu]' : 'button');
          if (chosen) currentTarget.hidePopover();
        }}
      >
        <div role="menu" aria-label={button.label}>
          {children}
        </div>
        {footer}
      </div>
    </>
  );
}

/** An item that is on or off has a check mark. */
function itemProps(
  isOn: boolean | undefined,
  icon?: LucideIcon,
): Partial<ComponentProps<typeof IconButton>> {
  return {
    role: isOn === undefined ? 'menuitem' : 'menuitemcheckbox',
    'aria-checked': isOn,
    icon: icon ?? Check,
    title: '',
    showsLabel: true,
  };
}

interface ChoiceProps {
  label: string;
  icon?: LucideIcon;
  isOn?: boolean;
  /** One of a set, of which one is always on. */
  isRadio?: boolean;
  onClick: () => void;
}

export function Choice({ isOn, isRadio, icon, ...rest }: ChoiceProps): ReactNode {
  return (
    <IconButton {...itemProps(isOn, icon)} {...(isRadio && { role: 'menuitemradio' })} {...rest} />
  );
}

interface CommandChoiceProps extends Partial<Pick<ChoiceProps, 'label' | 'icon'>> {
  command: CommandId;
  /** Closes even a menu that stays. */
  closes?: boolean;
}

export function CommandChoice({ command, label, icon, closes }: CommandChoiceProps): ReactNode {
  const isOn = useCommandIs('checked', command);
  const isEnabled = useCommandIs('enabled', command);
  return (
    <CommandButton
      {...itemProps(COMMANDS[command].isToggle && isOn, icon)}
      {...{ command, label }}
      disabled={!isEnabled}
      data-closes-menu={closes}
    >
      <kbd>{useShortcut(command)}</kbd>
    </CommandButton>
  );
}
