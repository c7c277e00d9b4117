import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { CommandButton } from '../controls/buttons.tsx';

export function Chevrons({
  left = true,
  right = true,
}: {
  left?: boolean;
  right?: boolean;
}): ReactNode {
  return (
    <>
      {left && <CommandButton command="left" icon={ChevronLeft} className="chevron left fading" />}
      {right && (
        <CommandButton command="right" icon={ChevronRight} className="chevron right fading" />
      )}
    </>
  );
}
