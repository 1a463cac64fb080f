/** @jest-environment jsdom */
import { render, screen, waitFor } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { List, Toolbar } from './groups';

const focused = () => document.activeElement.textContent;

function People({ names }) {
  return (
    <>
      <List label="People">
        {names.map((name) => (
          <li key={name}>
            <button data-item>{name}</button>
          </li>
        ))}
      </List>
      <button>After</button>
    </>
  );
}

afterEach(() => (document.documentElement.dir = ''));

test('a list is one Tab stop, and Tab comes back to where the user was', async () => {
  render(<People names={['Ana', 'Bo', 'Cy']} />);
  await userEvent.keyboard('{Tab}{End}{ArrowDown}{ArrowUp}{Tab}');
  expect(focused()).toBe('After');
  await userEvent.tab({ shift: true });
  expect(focused()).toBe('Bo');
});

test('when the focused row goes, its neighbour takes focus', async () => {
  const { rerender } = render(<People names={['Ana', 'Bo', 'Cy']} />);
  screen.getByText('Bo').focus();
  rerender(<People names={['Ana', 'Cy']} />);
  await waitFor(() => expect(focused()).toBe('Cy'));
});

test('a row that goes after the user has moved on does not take focus back', async () => {
  const { rerender } = render(<People names={['Ana', 'Bo']} />);
  await userEvent.keyboard('{Tab}{Tab}');
  rerender(<People names={['Bo']} />);
  await waitFor(() => expect(screen.getByText('Bo').tabIndex).toBe(0));
  expect(focused()).toBe('After');
});

test('in a right-to-left page, Left goes forward in a toolbar', async () => {
  document.documentElement.dir = 'rtl';
  render(
    <Toolbar label="Tools">
      {['One', 'Two', 'Three'].map((name) => (
        <button key={name}>{name}</button>
      ))}
    </Toolbar>,
  );
  await userEvent.keyboard('{Tab}{ArrowLeft}');
  expect(focused()).toBe('Two');
});
