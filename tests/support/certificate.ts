import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { requireProgram } from './programs';

/** Writes a self-signed certificate for 127.0.0.1, and gives the settings that name it. */
export function makeCertificate(folder: string, days = 30): { TLS_CERT: string; TLS_KEY: string } {
  const [TLS_CERT, TLS_KEY] = [join(folder, 'fullchain.pem'), join(folder, 'privkey.pem')];
  const args = [
    ...['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-days', `${days}`],
    ...['-subj', '/CN=Lectern test', '-addext', 'subjectAltName=IP:127.0.0.1'],
    ...['-out', TLS_CERT, '-keyout', TLS_KEY],
  ];
  execFileSync(requireProgram('openssl'), args, { stdio: 'pipe' });
  return { TLS_CERT, TLS_KEY };
}
