/** Long enough for the browser to have started the download. */
const KEEP_MS = 60_000;

/** Hands the user a file. Characters that a file system would refuse are left out of its name. */
export function saveFile(name: string, content: Blob): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(content);
  link.download = name.replace(/[\\/:*?"<>|]+/g, ' ');
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_MS);
}
