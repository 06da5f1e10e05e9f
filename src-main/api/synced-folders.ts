import { existsSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, sep } from 'node:path';

/** The names that these services give their folders, such as "OneDrive - Contoso" and "GoogleDrive-ann@example.com". */
const SERVICES: [string, RegExp][] = [
  ['OneDrive', /^OneDrive( ?-.*)?$/i],
  ['Dropbox', /^(.* )?Dropbox( \(.*\)|-.*)?$/i],
  ['Google Drive', /^(Google ?Drive(-.*)?|My Drive|Shared drives)$/i],
  ['iCloud Drive', /^(iCloud ?Drive|Mobile Documents)$/i],
  ['Box', /^(Box Sync|Box-Box)$/i],
  ['Nextcloud', /^Nextcloud$/i],
];

/** Follows links as far as the path exists. */
function realPlaceOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return dirname(path) === path ? path : realPlaceOf(dirname(path));
  }
}

/** The service that syncs a path, if its name tells. Such a tool may copy a project mid-write, or hold it open. */
export function findSyncService(path: string, home = homedir()): string | null {
  const parts = [path, realPlaceOf(path)].flatMap((one) => one.split(/[\\/]/));
  const [service] = SERVICES.find(([, name]) => parts.some((part) => name.test(part))) ?? [];
  // When macOS syncs these two folders, they keep their paths and appear in iCloud Drive as well.
  const isInICloud = ['Documents', 'Desktop'].some(
    (name) =>
      path.startsWith(join(home, name) + sep) &&
      existsSync(join(home, 'Library', 'Mobile Documents', 'com~apple~CloudDocs', name)),
  );
  return service ?? (isInICloud ? 'iCloud Drive' : null);
}
