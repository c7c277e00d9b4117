/** The proxy in the system's settings, for hosts that have no Chromium to ask. */
import { execFile } from 'node:child_process';
import { matchesGlob } from 'node:path';
import { promisify } from 'node:util';
import { windowsProgram } from '../system/windows-programs.ts';

const TOOL_TIMEOUT_MS = 5000;
const INTERNET_SETTINGS = String.raw`HKCU\Software\Microsoft\Windows\CurrentVersion\Internet Settings`;

/** Gives the address of the proxy through which `url` is reached, if there is one. */
export type FindProxy = (url: string) => Promise<string | undefined>;

interface Settings {
  /** As `host:port`. */
  http?: string;
  https?: string;
  /** Used where neither of those is set. */
  socks?: string;
  /** Patterns of host names that are reached directly. */
  exceptions: string[];
}

interface Source {
  command: [string, ...string[]];
  parse: (output: string) => Settings | undefined;
}

/** Each match of `line` holds a name and its value. */
function valuesIn(output: string, line: RegExp): Partial<Record<string, string>> {
  return Object.fromEntries(
    Array.from(output.matchAll(line), ([, name = '', value = '']) => [name, value.trim()]),
  );
}

const WINDOWS: Source = {
  command: [windowsProgram('reg'), 'query', INTERNET_SETTINGS],
  parse(output) {
    const values = valuesIn(output, /^ +(\w+) +REG_\w+ +(.*)$/gm);
    if (!Number(values.ProxyEnable)) return undefined;
    // One server for everything, or a list such as `http=a:80;https=b:443`.
    const { ProxyServer: server = '', ProxyOverride: override = '' } = values;
    const { http, https, socks } = server.includes('=')
      ? valuesIn(server, /(\w+)=([^; ]+)/g)
      : { http: server, https: server, socks: undefined };
    return { http, https, socks, exceptions: override.split(/[; ]+/) };
  },
};

const MACOS: Source = {
  command: ['scutil', '--proxy'],
  parse(output) {
    // Deeper lines are the members of a list, or the settings of single adapters.
    const values = valuesIn(output, /^ {2}(\w+) : (.*)$/gm);
    const server = (kind: string): string | undefined =>
      values[`${kind}Enable`] === '1'
        ? `${values[`${kind}Proxy`]}:${values[`${kind}Port`]}`
        : undefined;
    const list = /^ {2}ExceptionsList : <array> \{([^}]*)/m.exec(output)?.[1] ?? '';
    const exceptions = list.match(/(?<= : )\S+/g) ?? [];
    return { http: server('HTTP'), https: server('HTTPS'), socks: server('SOCKS'), exceptions };
  },
};

const GNOME: Source = {
  command: ['gsettings', 'list-recursively', 'org.gnome.system.proxy'],
  parse(output) {
    const values = valuesIn(output.replaceAll("'", ''), /^org\.gnome\.system\.(\S+ \S+) (.*)$/gm);
    if (values['proxy mode'] !== 'manual') return undefined;
    const server = (kind: string): string | undefined =>
      values[`proxy.${kind} host`] &&
      `${values[`proxy.${kind} host`]}:${values[`proxy.${kind} port`]}`;
    const exceptions = values['proxy ignore-hosts']?.match(/[^[\], ]+/g) ?? [];
    return {
      http: server('http'),
      https: server('https') || server('http'),
      socks: server('socks'),
      exceptions,
    };
  },
};

function sourceOn(platform: NodeJS.Platform): Source {
  return platform === 'win32' ? WINDOWS : platform === 'darwin' ? MACOS : GNOME;
}

/** `output` is what the system's own tool prints of its settings. */
export function proxyIn(output: string, url: URL, platform: NodeJS.Platform): string | undefined {
  const settings = sourceOn(platform).parse(output);
  const isException = (pattern: string): boolean =>
    pattern === '<local>'
      ? !url.hostname.includes('.')
      : matchesGlob(url.hostname, pattern.toLowerCase());
  if (!settings || settings.exceptions.some(isException)) return undefined;
  const socks = settings.socks ? `socks://${settings.socks}` : undefined;
  return (url.protocol === 'https:' ? settings.https : settings.http) || socks;
}

/** It runs no proxy script (PAC). */
export const systemProxy: FindProxy = async (url) => {
  const [tool, ...args] = sourceOn(process.platform).command;
  const options = { timeout: TOOL_TIMEOUT_MS, windowsHide: true };
  // A system without the tool has no such settings.
  const { stdout } = await promisify(execFile)(tool, args, options).catch(() => ({ stdout: '' }));
  return proxyIn(stdout, new URL(url), process.platform);
};
