import type { JSX, Ref } from 'preact';
import { Keys } from './components/parts.tsx';

const SHORTCUTS = [
  ['Alt 1…5', 'Go to a view'],
  ['Mod Enter', 'Run the selection, or everything'],
  ['Mod Shift Enter', 'Explain the statement at the cursor; in Plan, run and measure it'],
  ['Ctrl Space', 'Complete a name'],
  ['Mod /', 'Comment lines out, or back in'],
  ['Enter', "Run a lock console's statement"],
  ['?', 'Show this list'],
];

export function Shortcuts({ dialog }: { dialog: Ref<HTMLDialogElement> }): JSX.Element {
  return (
    <dialog ref={dialog} class="shortcuts" aria-label="Keyboard shortcuts">
      <h2>Keyboard shortcuts</h2>
      <dl>
        {SHORTCUTS.map(([keys, meaning]) => (
          <div key={keys}>
            <dt>
              <Keys keys={keys} />
            </dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
      <form method="dialog">
        <button type="submit" class="button">
          Close
        </button>
      </form>
    </dialog>
  );
}
