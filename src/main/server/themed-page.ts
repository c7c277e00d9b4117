import type { Theme } from '../../shared/calls/settings.ts';

/**
 * Names the theme in the page itself, so that its first paint is right. A script would be too
 * late, and the browser's own storage starts empty at each launch's new port.
 */
export async function withTheme(response: Response, theme: Theme): Promise<Response> {
  if (!response.headers.get('Content-Type')?.startsWith('text/html')) return response;
  const headers = new Headers(response.headers);
  headers.delete('Content-Length');
  const page = (await response.text()).replace('data-theme="system"', `data-theme="${theme}"`);
  return new Response(page, { headers });
}
