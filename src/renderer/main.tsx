import './theme.css';
import { createRoot } from 'react-dom/client';
import { words } from '../shared/words/index.ts';
import { createAppStore } from './app/app-store.ts';
import { App } from './app/App.tsx';
import { type Services, ServicesContext } from './app/services.ts';
import { CommandRegistry } from './commands/registry.ts';
import { createBrowserHost } from './host/browser-host.ts';
import { createDesktopHost } from './host/desktop-host.ts';
import { createEngine } from './host/engine.ts';
import type { Host } from './host/host.ts';
import { followTheme } from './settings/follow-theme.ts';

function start(host: Host): Services {
  const engine = createEngine(host.transport);
  const services = {
    host,
    engine,
    app: createAppStore(engine, host),
    commands: new CommandRegistry(),
  };
  document.documentElement.lang = words.language;
  followTheme(services.app);

  // Before rendering, so that the engine opens the item while React starts.
  void services.app.getState().start();
  createRoot(document.getElementById('root') ?? document.body).render(
    <ServicesContext value={services}>
      <App />
    </ServicesContext>,
  );
  return services;
}

const visit = document.querySelector<HTMLMetaElement>('meta[name=zipleaf-visitor]');
if (visit) {
  void import('./visiting/visitor-host.ts').then(({ asVisitor, followAddress }) =>
    followAddress(start(asVisitor(createBrowserHost(), visit.content === 'uploads'))),
  );
} else start(window.zipleaf ? createDesktopHost(window.zipleaf) : createBrowserHost());
