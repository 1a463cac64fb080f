import { useState, type ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { Select, TextField } from '../ui';

/** Past this, a search finds the others: thousands of menus would stall the page. */
const PEOPLE_SHOWN = 60;

interface Props<Room extends string | number> {
  people: { id: string; name: string }[];
  rooms: { value: Room; label: string }[];
  roomOf: (userId: string) => Room;
  onAssign: (userId: string, room: Room) => void;
}

/** A menu of rooms beside each name, which needs no dragging. */
export function Assignments<Room extends string | number>(props: Props<Room>): ReactElement {
  const { t, i18n } = useTranslation('breakouts');
  const [search, setSearch] = useState('');
  const { compare } = new Intl.Collator(i18n.language);
  const found = props.people
    .filter(({ name }) => name.toLocaleLowerCase().includes(search.trim().toLocaleLowerCase()))
    .sort((a, b) => compare(a.name, b.name));
  return (
    <div className="assignments">
      {props.people.length > PEOPLE_SHOWN && (
        <TextField
          type="search"
          label={t('search')}
          hint={t('searchHint', {
            shown: Math.min(found.length, PEOPLE_SHOWN),
            total: found.length,
          })}
          value={search}
          onChange={setSearch}
        />
      )}
      {found.slice(0, PEOPLE_SHOWN).map(({ id, name }) => (
        <Select
          key={id}
          label={name}
          value={props.roomOf(id)}
          options={props.rooms}
          onChange={(room) => props.onAssign(id, room)}
        />
      ))}
    </div>
  );
}
