import { Bold, Heading, Italic, Link, List, ListOrdered } from 'lucide-react';
import type Quill from 'quill/core';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { IconButton, showDialog } from '../ui';
import { LinkDialog } from './LinkDialog';

const BUTTONS = [
  { name: 'bold', icon: Bold, format: 'bold', value: true },
  { name: 'italic', icon: Italic, format: 'italic', value: true },
  { name: 'heading', icon: Heading, format: 'header', value: 2 },
  { name: 'bullets', icon: List, format: 'list', value: 'bullet' },
  { name: 'numbers', icon: ListOrdered, format: 'list', value: 'ordered' },
  { name: 'link', icon: Link, format: 'link', value: '' },
] as const;

function addLink(quill: Quill, url: string): void {
  const { index, length } = quill.selection.savedRange;
  if (length > 0) quill.formatText(index, length, 'link', url, 'user');
  else quill.insertText(index, url, 'link', url, 'user');
  // The dialog gives focus back to its opener first.
  setTimeout(() => quill.setSelection(index + (length || url.length), 0));
}

function removeLink(quill: Quill): void {
  const { index, length } = quill.selection.savedRange;
  const [leaf, offset] = quill.getLeaf(index);
  if (length > 0 || !leaf) quill.formatText(index, length, 'link', false, 'user');
  else quill.formatText(index - offset, leaf.length(), 'link', false, 'user');
}

interface Props {
  quill: Quill;
  /** The formats at the caret. */
  active: Record<string, unknown>;
  disabled: boolean;
}

export function FormatButtons({ quill, active, disabled }: Props): ReactElement[] {
  const { t } = useTranslation('notes');
  return BUTTONS.map(({ name, icon, format, value }) => {
    const pressed = format === 'list' ? active.list === value : !!active[format];
    function toggle(): void {
      if (format !== 'link') quill.format(format, !pressed && value, 'user');
      else if (pressed) removeLink(quill);
      else showDialog(LinkDialog, { onLink: (url: string) => addLink(quill, url) });
    }
    return (
      <IconButton
        key={name}
        icon={icon}
        label={t(`formats.${name}`)}
        pressed={pressed}
        disabled={disabled}
        onMouseDown={(event) => event.preventDefault()}
        onClick={toggle}
      />
    );
  });
}
