/** How a server is reached: through which proxy, and trusting whose certificates. */
import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { getCACertificates, setDefaultCACertificates } from 'node:tls';
import { ZipleafError } from '../../shared/errors.ts';
import { webLink } from '../../shared/files/names.ts';
import { type FindProxy, systemProxy } from './system-proxy.ts';

const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/;

export interface Route {
  /** Where HTTP_PROXY, HTTPS_PROXY and NO_PROXY are looked up. They come before the system's. */
  env?: NodeJS.ProcessEnv;
  findProxy?: FindProxy;
}

let trustsSystem = false;

/** An antivirus or a company's proxy signs with a certificate that only the system's store has. */
function trustSystem(): void {
  if (trustsSystem) return;
  setDefaultCACertificates([...getCACertificates('default'), ...getCACertificates('system')]);
  trustsSystem = true;
}

/** As curl does, it takes a proxy with no scheme for an http one. */
function withScheme(proxy: string | undefined): string | undefined {
  return proxy && (proxy.includes('://') ? proxy : `http://${proxy}`);
}

function proxyNamed(name: string, env: NodeJS.ProcessEnv): string | undefined {
  const address = withScheme(env[name.toLowerCase()] || env[name]);
  // Without its value, which may hold a password.
  if (address && !webLink(address))
    throw new ZipleafError('bad-request', { key: 'notWebAddress' }, name);
  return address;
}

/** One agent for each server, as the system may name another proxy for each. */
export class Agents {
  readonly #named: Partial<Record<string, string>>;
  readonly #exceptions: string | undefined;
  readonly #findProxy: FindProxy;
  readonly #byOrigin = new Map<string, Promise<HttpAgent>>();

  constructor({ env = {}, findProxy = systemProxy }: Route) {
    this.#named = {
      'http:': proxyNamed('HTTP_PROXY', env),
      'https:': proxyNamed('HTTPS_PROXY', env),
    };
    this.#exceptions = (env.no_proxy || env.NO_PROXY)?.replace(/\s+/g, ',');
    this.#findProxy = findProxy;
  }

  for(url: URL): Promise<HttpAgent> {
    const agent = this.#byOrigin.get(url.origin) ?? this.#create(url);
    this.#byOrigin.set(url.origin, agent);
    return agent;
  }

  async #create({ protocol, hostname, origin }: URL): Promise<HttpAgent> {
    const proxy =
      this.#named[protocol] ||
      (LOOPBACK.test(hostname) ? undefined : withScheme(await this.#findProxy(origin)));
    // Going round it would show the user's own address to the server.
    if (proxy?.startsWith('socks')) throw new ZipleafError('unsupported', { key: 'socksProxy' });
    if (proxy && !webLink(proxy)) throw new ZipleafError('unreadable', { key: 'proxyUnreachable' });
    const proxyEnv = { HTTP_PROXY: proxy, HTTPS_PROXY: proxy, NO_PROXY: this.#exceptions };
    trustSystem();
    return new (protocol === 'https:' ? HttpsAgent : HttpAgent)({ keepAlive: true, proxyEnv });
  }
}
