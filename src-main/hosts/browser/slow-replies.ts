import { randomUUID } from 'node:crypto';
import type { Pending, Reply } from '../../api/contract.ts';

const HOLD_MILLISECONDS = 1000;
/** How long a reply waits for a page that may have been closed. */
const KEEP_MILLISECONDS = 600_000;

/**
 * A browser opens six connections to a host. If each waiting job held one, a few would leave none for Cancel, so a slow
 * call is answered with a ticket, with which the page asks again.
 */
export class SlowReplies {
  private readonly replies = new Map<string, Promise<Reply<unknown>>>();

  add(reply: Promise<Reply<unknown>>): Promise<Reply<unknown> | Pending> {
    const ticket = randomUUID();
    this.replies.set(ticket, reply);
    void reply.then(() => setTimeout(() => this.replies.delete(ticket), KEEP_MILLISECONDS).unref());
    return this.collect(ticket);
  }

  async collect(ticket: string): Promise<Reply<unknown> | Pending> {
    const reply = this.replies.get(ticket);
    if (!reply) throw new Error('The answer to this call is no longer kept.');
    const pending = new Promise<Pending>((resolve) => setTimeout(resolve, HOLD_MILLISECONDS, { ticket }).unref());
    const answer = await Promise.race([reply, pending]);
    if (!('ticket' in answer)) this.replies.delete(ticket);
    return answer;
  }
}
