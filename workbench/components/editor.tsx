/** A CodeMirror editor for SQL, which completes the current database's names. Its colours are in editor.css. */
import { autocompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { MySQL, sql } from '@codemirror/lang-sql';
import { bracketMatching, syntaxHighlighting, syntaxTree } from '@codemirror/language';
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { classHighlighter, highlightCode } from '@lezer/highlight';
import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { SchemaTable } from '../../server/http/workbench/api.ts';
import { useLatest } from '../hooks.ts';
import { useWorkspace } from '../workspace.ts';

const STYLE_NONCE = document.querySelector<HTMLMetaElement>('meta[name=style-nonce]')?.content ?? '';

/** Left to itself, Chromium would copy the replaced text's colour into a style attribute, which the page's policy forbids. */
const TYPING_OVER_SELECTION = EditorView.domEventHandlers({
  beforeinput({ inputType, data }: InputEvent, view: EditorView): boolean {
    // The editor hears of a new selection later than the browser acts on it.
    const selection = document.getSelection();
    if (inputType !== 'insertText' || data === null || selection?.type !== 'Range') return false;
    if (view.state.selection.main.empty) {
      const range = selection.getRangeAt(0);
      const anchor = view.posAtDOM(range.startContainer, range.startOffset);
      view.dispatch({ selection: { anchor, head: view.posAtDOM(range.endContainer, range.endOffset) } });
    }
    view.dispatch(view.state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true });
    return true;
  },
});

interface EditorProps {
  readonly label: string;
  readonly value: string;
  readonly hint: string;
  readonly onChange: (text: string) => void;
  /** By CodeMirror's name for the keys. */
  readonly commands: Readonly<Record<string, () => unknown>>;
  /** One line of input, with no gutter. */
  readonly compact?: boolean;
  readonly view?: RefObject<EditorView | null>;
}

export function Editor(props: EditorProps): JSX.Element {
  const { label, value, hint, commands, compact } = props;
  const tables = useWorkspace().schema.value?.tables;
  const parent = useRef<HTMLDivElement>(null);
  const ownView = useRef<EditorView>(null);
  const view = props.view ?? ownView;
  const latest = useLatest(props);
  const language = useMemo(() => new Compartment(), []);

  useLayoutEffect(() => {
    const bindings = Object.keys(commands).map((key) => ({
      key,
      run(): boolean {
        latest.current.commands[key]();
        return true;
      },
    }));
    const extensions = [
      EditorView.cspNonce.of(STYLE_NONCE),
      EditorView.contentAttributes.of({ 'aria-label': label }),
      EditorView.updateListener.of(
        ({ docChanged, state }) => docChanged && latest.current.onChange(state.doc.toString()),
      ),
      keymap.of([...bindings, ...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
      EditorView.lineWrapping,
      compact ? [] : lineNumbers(),
      autocompletion({ activateOnTyping: !compact, icons: false }),
      TYPING_OVER_SELECTION,
      history(),
      closeBrackets(),
      bracketMatching(),
      placeholder(hint),
      syntaxHighlighting(classHighlighter),
      language.of([]),
    ];
    const state = EditorState.create({ doc: value, extensions });
    const created = new EditorView({ state, parent: parent.current ?? undefined });
    view.current = created;
    return () => created.destroy();
  }, []);

  useLayoutEffect(() => view.current?.dispatch({ effects: language.reconfigure(dialectWith(tables ?? [])) }), [tables]);

  useLayoutEffect(() => {
    const shown = view.current?.state.doc;
    if (shown !== undefined && shown.toString() !== value)
      view.current?.dispatch({ changes: { from: 0, to: shown.length, insert: value } });
  }, [value]);

  return <div ref={parent} class={compact ? 'editor compact' : 'editor'} />;
}

function dialectWith(tables: readonly SchemaTable[]): Extension {
  const names = tables.map(({ name, columns }) => [name.replaceAll('.', '\\.'), columns.map((column) => column.name)]);
  return sql({ dialect: MySQL, upperCaseKeywords: true, schema: Object.fromEntries(names) });
}

/** The selection, or else all of the text. */
export function selectedText({ state }: EditorView): string {
  const { from, to, empty } = state.selection.main;
  return empty ? state.doc.toString() : state.sliceDoc(from, to);
}

/** The selection, or else the statement at or before the cursor. */
export function currentStatement(view: EditorView): string {
  const { state } = view;
  const { head, empty } = state.selection.main;
  const statements = syntaxTree(state).topNode.getChildren('Statement');
  const statement = statements.findLast(({ from }) => from <= head) ?? statements.at(0);
  return empty && statement ? state.sliceDoc(statement.from, statement.to) : selectedText(view);
}

/** SQL to read, in the editor's colours. */
export function Sql({ text }: { text: string }): JSX.Element {
  const pieces = useMemo(() => {
    const found: (JSX.Element | string)[] = [];
    const add = (piece: string, classes: string): number =>
      found.push(classes ? <span class={classes}>{piece}</span> : piece);
    highlightCode(text, MySQL.language.parser.parse(text), classHighlighter, add, () => found.push('\n'));
    return found;
  }, [text]);
  return <code class="sql">{pieces}</code>;
}
