import { randomBytes } from 'node:crypto';

const LIFE_MILLISECONDS = 120_000;

/**
 * Other users of the machine can read the command line that opens the browser. It therefore carries this code and not
 * the token: the code is exchanged for the token once, and only just after the launch.
 */
export class OpeningCode {
  private path: string | null = null;
  private expiry = 0;

  /** Gives the path to open. */
  issue(): string {
    this.expiry = Date.now() + LIFE_MILLISECONDS;
    return (this.path = `/open/${randomBytes(24).toString('base64url')}`);
  }

  redeem(path: string): boolean {
    const isValid = path === this.path && Date.now() < this.expiry;
    if (isValid) this.path = null;
    return isValid;
  }
}
