/**
 * Root has no password by default, so no other web site may drive the workbench from a visitor's browser.
 *
 *   a form or a fetch from another site        its Origin is not ours, and there is no cookie for it to ride on
 *   a site whose name now resolves to here     its Host is a name that we do not answer to
 *   a frame around the page, or data as code   the content security policy
 */
import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';

const HOST_AND_PORT = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/;

export const SECURITY_HEADERS = {
  'cache-control': 'no-store',
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

/** The editor adds a style sheet of its own, which the nonce admits. */
export function contentSecurityPolicy(styleNonce: string | null): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    styleNonce === null ? "style-src 'self'" : `style-src 'self' 'nonce-${styleNonce}'`,
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');
}

/** Why a request is refused, or null. `allowedHosts` is the value of `workbench_hosts`. */
export function refusalOf(method: string, headers: IncomingHttpHeaders, allowedHosts: string): string | null {
  const host = headers.host?.toLowerCase() ?? '';
  const [, address, name = address ?? ''] = HOST_AND_PORT.exec(host) ?? [];
  const allowed = ['localhost', ...allowedHosts.toLowerCase().split(/[\s,]+/)];
  if (name === '' || (isIP(name) === 0 && !allowed.includes(name)))
    return 'The workbench does not answer under this host name. Use localhost or an address, or list the name in --workbench-hosts.';
  if (method === 'GET' || method === 'HEAD') return null;
  // A proxy in front may add TLS.
  const isOwnOrigin = headers.origin === `http://${host}` || headers.origin === `https://${host}`;
  return isOwnOrigin ? null : "The request's Origin is not the workbench's.";
}
