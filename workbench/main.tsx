/**
 * The workbench's page. Whatever the server sends becomes a text node, never markup.
 *
 *   main ──> sign-in, or app ──> views/ ──> components/          client.ts makes the calls of the server's api.ts
 */
import { type JSX, render } from 'preact';
import { useState } from 'preact/hooks';
import { App } from './app.tsx';
import { client } from './client.ts';
import { SignIn } from './sign-in.tsx';
import { applyTheme, storedTheme } from './theme.ts';

function Page(): JSX.Element {
  const [greeting, setGreeting] = useState(client.greeting);
  client.onChange = setGreeting;
  return greeting === null ? <SignIn /> : <App key={greeting.token} greeting={greeting} />;
}

applyTheme(storedTheme());
addEventListener('pagehide', () => client.leave());
render(<Page />, document.body);
