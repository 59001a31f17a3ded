import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { client } from './client.ts';
import { FailureNotice } from './components/parts.tsx';
import { useRemote } from './hooks.ts';

export function SignIn(): JSX.Element {
  const [user, setUser] = useState('root');
  const [password, setPassword] = useState('');
  const passwordInput = useRef<HTMLInputElement>(null);
  const attempt = useRemote<void>();
  useEffect(() => passwordInput.current?.focus(), []);
  const submit = (event: Event): void => {
    event.preventDefault();
    void attempt.load(() => client.signIn(user, password));
  };
  return (
    <main class="sign-in">
      <form onSubmit={submit}>
        <img src="icon.svg" alt="" width="40" height="40" />
        <h1>Infimum workbench</h1>
        <p class="muted">Sign in with a MySQL account. You get its rights, and no others.</p>
        <label>
          User
          <input value={user} autocomplete="username" onInput={(event) => setUser(event.currentTarget.value)} />
        </label>
        <label>
          Password
          <input
            ref={passwordInput}
            type="password"
            value={password}
            autocomplete="current-password"
            onInput={(event) => setPassword(event.currentTarget.value)}
          />
        </label>
        <FailureNotice failure={attempt.failure} />
        <button type="submit" class="button primary" disabled={attempt.loading}>
          Sign in
        </button>
        <p class="hint">By default, root has no password.</p>
      </form>
    </main>
  );
}
