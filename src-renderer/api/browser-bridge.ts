import { fromWire, toWire } from '../../src-main/api/contract.ts';
import type { ApiEvent, Bridge, Failure, Method, Pending, PickedFile, Reply } from '../../src-main/api/contract.ts';

const UNREACHABLE: Failure = {
  kind: 'fault',
  problem: 'Volscope is no longer running behind this page.',
  remedy: 'Start it again and open the address that it prints. Finished work is in the project.',
};

/** The launch's token arrives in the address's fragment, which is never sent, and is kept for reloads of this tab. */
function takeToken(): string {
  const given = new URLSearchParams(location.hash.slice(1)).get('token');
  if (given) {
    sessionStorage.setItem('token', given);
    history.replaceState(null, '', location.pathname);
  }
  // A later launch on the same port differs only in its fragment, for which a browser does not load the page again.
  addEventListener('hashchange', () => location.hash.startsWith('#token=') && location.reload());
  return sessionStorage.getItem('token') ?? '';
}

function download(fileName: string, content: Blob): Reply<boolean> {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(content);
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return { value: true };
}

function askForFiles(): Promise<File[]> {
  return new Promise((resolve) => {
    const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
    input.addEventListener('change', () => resolve([...(input.files ?? [])]));
    input.addEventListener('cancel', () => resolve([]));
    input.click();
  });
}

/** A dropped folder looks like a file until it is read. */
async function whyUnreadable(file: File): Promise<Failure | null> {
  try {
    await file.slice(0, 1).arrayBuffer();
    return null;
  } catch {
    const problem = `"${file.name}" cannot be read: it is a folder, or it has changed since it was chosen.`;
    return { kind: 'input', problem, remedy: 'Choose the data files themselves.' };
  }
}

async function readEvents(response: Response, listener: (event: ApiEvent) => void): Promise<void> {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
    const lines = (unfinished + part.value).split('\n');
    unfinished = lines.pop() ?? '';
    for (const line of lines) listener(fromWire(line) as ApiEvent);
  }
}

export function createBrowserBridge(): Bridge<File> {
  const headers = { Authorization: `Bearer ${takeToken()}` };

  async function post<Answer>(path: string, body: BodyInit, read: (response: Response) => Promise<Answer>) {
    try {
      return await read(await fetch(`/api/${path}`, { method: 'POST', headers, body }));
    } catch {
      return { failure: UNREACHABLE };
    }
  }
  const readReply = async <Value>(response: Response) => fromWire(await response.text()) as Reply<Value>;

  async function call(method: Method, request: unknown): Promise<Reply<unknown>> {
    const ask = (body: unknown): Promise<Reply<unknown> | Pending> => post('call', toWire(body), readReply);
    let answer = await ask({ method, request });
    while ('ticket' in answer) answer = await ask(answer);
    return answer;
  }

  async function acceptFiles(files: File[]): Promise<Reply<PickedFile[]>> {
    const picked: PickedFile[] = [];
    for (const file of files) {
      const failure = await whyUnreadable(file);
      if (failure) return { failure };
      const reply = await post(`upload?name=${encodeURIComponent(file.name)}`, file, readReply<PickedFile[]>);
      if ('failure' in reply) return reply;
      picked.push(...reply.value);
    }
    return { value: picked };
  }

  return {
    host: 'browser',
    call,
    subscribe(listener) {
      void post('events', '', async (response) => {
        if (!response.ok) return readReply(response);
        await readEvents(response, listener);
        return { failure: UNREACHABLE };
      }).then((reply) => 'failure' in reply && listener({ type: 'failure', failure: reply.failure }));
    },
    chooseFiles: async () => acceptFiles(await askForFiles()),
    acceptFiles,
    saveExport: (request) =>
      post('export', toWire(request), async (response) => {
        const fileName = response.headers.get('Volscope-File-Name');
        return fileName ? download(decodeURIComponent(fileName), await response.blob()) : readReply<boolean>(response);
      }),
    saveBytes: async (fileName, bytes) => download(fileName, new Blob([bytes.slice()])),
  };
}
