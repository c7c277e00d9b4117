import type { ReactNode } from 'react';
import { strings } from '../../shared/strings/index.ts';
import { useServices } from '../state/services.ts';
import { IconButton } from './buttons.tsx';
import './home-bar.css';

interface HomeBarProps {
  current: 'shelf' | 'photos';
  /** A shelf with no album has nothing to put in Photos. */
  hasPhotos?: boolean;
  children: ReactNode;
}

/** The bar above the shelf and above Photos, which leads from each to the other. */
export function HomeBar({ current, hasPhotos = true, children }: HomeBarProps): ReactNode {
  const { openPhotos, closeItem } = useServices().app.getState();
  const tab = (name: HomeBarProps['current'], go: () => void): ReactNode =>
    name === current ? (
      <h1>{strings[name].name}</h1>
    ) : (
      <IconButton label={strings[name].name} title="" onClick={go} showsLabel />
    );
  return (
    <header className="home-bar">
      <div className="home-tabs">
        {tab('shelf', closeItem)}
        {hasPhotos && tab('photos', () => void openPhotos())}
      </div>
      {children}
    </header>
  );
}
