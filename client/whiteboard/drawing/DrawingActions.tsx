import { PenLine, Redo2, Scaling, Trash2, Underline, Undo2, XCircle } from 'lucide-react';
import { lazy, type ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { announce, speak, useActionHandler, useStore } from '../../app';
import { useDocument } from '../../sync';
import { showDialog } from '../../ui';
import type { Editor } from './editor';
import { kit, pick, TOOL_ICONS, TOOLS, type Tool } from './kit';

const MarkTextDialog = lazy(() => import('./MarkTextDialog'));
const ShapeDialog = lazy(() => import('./ShapeDialog'));

function ToolAction({ tool, editor }: { tool: Tool; editor: Editor }): null {
  const { t } = useTranslation('whiteboard');
  useActionHandler(`whiteboard.${tool}`, {
    icon: TOOL_ICONS[tool],
    pressed: useStore(kit).tool === tool,
    run() {
      editor.sketch?.cancel();
      if (tool !== 'select') editor.select([]);
      pick({ tool });
      announce('self', t(`actions.${tool}`), { topic: 'tool', latest: true });
    },
  });
  return null;
}

interface Props {
  editor: Editor;
  /** Moves focus to the drawing surface, with the crosshair showing. */
  takeKeyboard: () => void;
}

export function DrawingActions({ editor, takeKeyboard }: Props): ReactElement {
  const { t } = useTranslation('whiteboard');
  const { resizing } = useStore(editor.state);
  useStore(editor.stage.board.version);
  const blocks = useDocument('slideTexts', editor.stage.slideId)?.blocks;
  const lines = blocks?.flatMap((block) => block.lines) ?? [];
  const disabled = editor.selected.length === 0;
  const step = (by: 1 | -1) => (): void => {
    takeKeyboard();
    editor.step(by);
  };

  useActionHandler('whiteboard.startDrawing', {
    run() {
      if (kit.get().tool === 'hand') pick({ tool: 'pencil' });
      takeKeyboard();
    },
  });
  useActionHandler('whiteboard.markText', {
    icon: Underline,
    disabled: lines.length === 0,
    run: () => showDialog(MarkTextDialog, { editor, lines }),
  });
  useActionHandler('whiteboard.nextShape', { run: step(1) });
  useActionHandler('whiteboard.previousShape', { run: step(-1) });
  useActionHandler('whiteboard.resize', {
    icon: Scaling,
    disabled,
    pressed: resizing,
    run() {
      takeKeyboard();
      editor.update({ resizing: !resizing });
      speak(t(resizing ? 'moving' : 'resizing'));
    },
  });
  useActionHandler('whiteboard.editShape', {
    icon: PenLine,
    disabled,
    run: () => showDialog(ShapeDialog, { editor, shapes: editor.selected }),
  });
  useActionHandler('whiteboard.delete', {
    icon: Trash2,
    disabled,
    run() {
      speak(t('deleted', { what: editor.describe(editor.selected) }));
      editor.erase(editor.selected);
      editor.select([]);
    },
  });
  useActionHandler('whiteboard.undo', { icon: Undo2, run: () => editor.reverse('undo') });
  useActionHandler('whiteboard.redo', { icon: Redo2, run: () => editor.reverse('redo') });
  useActionHandler('whiteboard.clear', { icon: XCircle, run: () => editor.clear() });

  return (
    <>
      {TOOLS.map((tool) => (
        <ToolAction key={tool} tool={tool} editor={editor} />
      ))}
    </>
  );
}
