import { spawn } from 'node:child_process';
import { onTestFinished } from 'vitest';
import { environmentFor, type Target } from './target.ts';

/** A PHP application on PHP's built-in server, and a visitor who keeps its cookies. */
export class WebSite {
  /** What PHP has logged. */
  log = '';
  private origin = '';
  private readonly cookies = new Map<string, string>();

  static async serve(root: string, target: Target): Promise<WebSite> {
    const site = new WebSite();
    const settings = ['sendmail_path=true', 'log_errors=1', 'max_execution_time=0'].flatMap((setting) => [
      '-d',
      setting,
    ]);
    const php = spawn('php', [...settings, '-S', '127.0.0.1:0', '-t', root], { env: environmentFor(target) });
    onTestFinished(() => void php.kill());
    site.origin = await new Promise((resolve, reject) => {
      php.on('error', reject).on('exit', () => reject(new Error(site.log)));
      php.stderr.on('data', (text) => {
        site.log += text;
        const origin = /http:\/\/[\d.:]+/.exec(site.log);
        if (origin !== null) resolve(origin[0]);
      });
    });
    return site;
  }

  /** Posts the form, if there is one, and follows redirects within the site. */
  async visit(path: string, form?: Record<string, string>): Promise<string> {
    const url = new URL(path, this.origin);
    if (url.origin !== this.origin) throw new Error(`${url} is not on this site`);
    const response = await fetch(url, {
      method: form ? 'POST' : 'GET',
      body: form && new URLSearchParams(form),
      headers: { cookie: [...this.cookies.values()].join('; ') },
      redirect: 'manual',
    });
    for (const header of response.headers.getSetCookie()) this.cookies.set(header.split('=')[0], header.split(';')[0]);
    const page = await response.text();
    const next = response.headers.get('location');
    return next === null ? page : this.visit(new URL(next, url).href);
  }
}

/** The value of a form's field, such as its token. */
export function fieldIn(page: string, name: string): string {
  const value = new RegExp(`name=["']${name}["'] value=["']([^"']*)`).exec(page)?.[1];
  if (value === undefined) throw new Error(`No field ${name} in: ${page.slice(0, 2000)}`);
  return value;
}
