import { createCommandsStore } from './state/commands-store.ts';
import './ui/theme.css';
import { createRoot } from 'react-dom/client';
import { App } from './app/App.tsx';
import { followTheme } from './app/follow-theme.ts';
import { createBrowserHost } from './platform/browser-host.ts';
import { createDesktopHost } from './platform/desktop-host.ts';
import { createEngine } from './platform/engine.ts';
import type { Host } from './platform/host.ts';
import { currentVisit } from './platform/visit.ts';
import { createAppStore } from './state/app.ts';
import { type Services, ServicesContext } from './state/services.ts';

function start(host: Host): Services {
  const engine = createEngine(host.transport);
  const services = {
    host,
    engine,
    app: createAppStore(engine, host),
    commands: createCommandsStore(),
  };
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

const visit = currentVisit();
if (visit) {
  const parts = [import('./platform/visitor-host.ts'), import('./app/follow-address.ts')] as const;
  void Promise.all(parts).then(([{ asVisitor }, { followAddress }]) =>
    followAddress(start(asVisitor(createBrowserHost(), visit.mayUpload))),
  );
} else start(window.zipleaf ? createDesktopHost(window.zipleaf) : createBrowserHost());
