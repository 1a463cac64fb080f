import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '../support/browser';
import { makeCertificate } from '../support/certificate';
import { requireProgram } from '../support/programs';
import { startServer } from '../support/server';
import { freePort, startService } from '../support/services';
import { onePage } from '../support/slide';

/** The configuration that we ship, with this test's ports and certificate. */
function startNginx(nodePort: number, certificateFolder: string) {
  return startService({
    program: requireProgram('nginx'),
    scheme: 'https',
    ready: /getrlimit/,
    args(port, folder) {
      const site = readFileSync('deploy/nginx.conf', 'utf8')
        .replace('127.0.0.1:3000', `127.0.0.1:${nodePort}`)
        .replace('listen 443', `listen 127.0.0.1:${port}`)
        .replaceAll('/etc/ssl/lectern', certificateFolder);
      const scratch = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
        (name) => `${name}_temp_path ${folder}/${name};`,
      );
      const main = `daemon off; master_process off; pid ${folder}/pid; error_log stderr notice; events {}`;
      writeFileSync(
        join(folder, 'nginx.conf'),
        `${main} http { access_log off; ${scratch.join(' ')}\n${site} }`,
      );
      return ['-e', 'stderr', '-c', join(folder, 'nginx.conf')];
    },
  });
}

test('a class is held through nginx with TLS, and goes on after a restart', async ({ enter }) => {
  const folder = mkdtempSync(join(tmpdir(), 'lectern-test-'));
  makeCertificate(folder);
  const port = await freePort();
  const nginx = await startNginx(port, folder);
  const server = await startServer({
    PORT: `${port}`,
    PUBLIC_URL: nginx.url,
    TRUST_PROXY: 'loopback',
  });
  try {
    const meeting = await server.createMeeting({}, await onePage());
    const sockets: string[] = [];
    const options = {
      ignoreHTTPSErrors: true,
      prepare: (page) =>
        page.on('websocket', (socket) =>
          socket.on('framereceived', () => sockets.push(socket.url())),
        ),
    };
    const teacher = await enter(meeting.join('Ana', 'MODERATOR'), options);
    const student = await enter(meeting.join('Bo'), options);
    expect(student.url()).toContain(`${nginx.url}/html5client/`);
    await expect(student.getByRole('main')).toContainText('Spring tides');
    expect(sockets[0]).toContain(nginx.url.replace('https', 'wss'));

    const microphone = teacher.getByRole('button', { name: 'Microphone' });
    await microphone.click();
    await expect(microphone).toHaveAttribute('aria-pressed', 'true');

    await server.restart('SIGTERM');
    await teacher.getByRole('textbox', { name: 'Message' }).fill('Over TLS');
    await teacher.keyboard.press('Enter');
    await expect(student.getByText('Over TLS', { exact: true })).toBeVisible();
  } finally {
    await Promise.all([server.stop(), nginx.stop()]);
    rmSync(folder, { recursive: true });
  }
});
