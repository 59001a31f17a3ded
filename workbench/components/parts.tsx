/** The small pieces that every view is made of. */
import type { ComponentChildren, JSX } from 'preact';
import type { Failure } from '../../server/http/workbench/api.ts';
import { percent } from '../format.ts';
import { SAMPLE_DATABASE, useWorkspace } from '../workspace.ts';
import { Icon, type IconName } from './icon.tsx';

export type Tone = 'plain' | 'accent' | 'good' | 'warning' | 'bad';

const MODIFIER = /Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘' : 'Ctrl';

interface ButtonProps {
  readonly children: ComponentChildren;
  readonly onClick: () => unknown;
  readonly icon?: IconName;
  readonly primary?: boolean;
  readonly disabled?: boolean;
  readonly keys?: string;
}

export function Button({ children, onClick, icon, primary, disabled, keys }: ButtonProps): JSX.Element {
  const title = keys?.replace('Mod', MODIFIER).replaceAll(' ', '+');
  return (
    <button
      type="button"
      class={primary ? 'button primary' : 'button'}
      disabled={disabled}
      title={title}
      onClick={onClick}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

export function IconButton(props: {
  icon: IconName;
  label: string;
  disabled?: boolean;
  onClick: () => unknown;
}): JSX.Element {
  const { icon, label, disabled, onClick } = props;
  return (
    <button type="button" class="icon-button" title={label} aria-label={label} disabled={disabled} onClick={onClick}>
      <Icon name={icon} />
    </button>
  );
}

export function Keys({ keys }: { keys: string }): JSX.Element {
  return (
    <span class="keys">
      {keys.split(' ').map((key) => (
        <kbd key={key}>{key === 'Mod' ? MODIFIER : key}</kbd>
      ))}
    </span>
  );
}

interface PanelProps {
  readonly title: ComponentChildren;
  readonly note?: ComponentChildren;
  readonly actions?: ComponentChildren;
  readonly class?: string;
  readonly busy?: boolean;
  readonly children: ComponentChildren;
}

export function Panel({ title, note, actions, class: extra = '', busy, children }: PanelProps): JSX.Element {
  return (
    <section class={`panel ${extra}`} aria-busy={busy}>
      <header>
        <h2>{title}</h2>
        <span class="note">{note}</span>
        {actions}
      </header>
      <div class="panel-body">{children}</div>
    </section>
  );
}

export function Empty({
  icon,
  title,
  children,
}: {
  icon: IconName;
  title: string;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="empty">
      <Icon name={icon} />
      <h3>{title}</h3>
      {children}
    </div>
  );
}

export function Loading({ children }: { children: string }): JSX.Element {
  return (
    <div class="empty" role="status">
      <span class="spinner" />
      <p>{children}</p>
    </div>
  );
}

export function FailureNotice({ failure, tone = 'bad' }: { failure: Failure | null; tone?: Tone }): JSX.Element | null {
  if (failure === null) return null;
  return (
    <p class={`notice ${tone}`} role="alert">
      <Icon name="alert" />
      <span>
        {failure.errno !== null && <strong>{`${tone === 'bad' ? 'Error' : 'Warning'} ${failure.errno} `}</strong>}
        {failure.message}
      </span>
    </p>
  );
}

export function Badge({ tone = 'plain', children }: { tone?: Tone; children: ComponentChildren }): JSX.Element {
  return <span class={`badge ${tone}`}>{children}</span>;
}

export function Bar({ share, tone = 'accent' }: { share: number; tone?: Tone }): JSX.Element {
  return (
    <span class={`bar ${tone}`}>
      <span style={{ width: percent(share || 0) }} />
    </span>
  );
}

export function SampleButton({ primary }: { primary?: boolean }): JSX.Element {
  const { sample, schema, openSample } = useWorkspace();
  const label = schema.value?.databases.includes(SAMPLE_DATABASE)
    ? 'Open the sample database'
    : 'Load a sample database';
  return (
    <>
      <Button icon="database" primary={primary} disabled={sample.loading} onClick={openSample}>
        {sample.loading ? 'Generating rows…' : label}
      </Button>
      <FailureNotice failure={sample.failure} />
    </>
  );
}
