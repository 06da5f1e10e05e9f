import type {
  ApiEvent,
  Bridge,
  ExportRequest,
  Failure,
  Method,
  PickedFile,
  Reply,
  Request,
  Responses,
} from '../../src-main/api/contract.ts';
import { createBrowserBridge } from './browser-bridge.ts';

const bridge = (window as { volscope?: Bridge<File> }).volscope ?? createBrowserBridge();

export const host = bridge.host;

export class ApiError extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(`${failure.problem} ${failure.remedy}`);
    this.failure = failure;
  }
}

async function unwrap<Value>(pending: Promise<Reply<Value>>): Promise<Value> {
  const reply = await pending;
  if ('failure' in reply) throw new ApiError(reply.failure);
  return reply.value;
}

/** Requests go through JSON because Vue's reactive proxies cannot be cloned across the bridge. */
function plain<Value>(request: Value): Value {
  return JSON.parse(JSON.stringify(request)) as Value;
}

export function call<Name extends Method>(method: Name, request: Request<Name>): Promise<Responses[Name]> {
  return unwrap(bridge.call(method, plain(request))) as Promise<Responses[Name]>;
}

export function subscribe(listener: (event: ApiEvent) => void): void {
  bridge.subscribe(listener);
}

export function chooseFiles(): Promise<PickedFile[]> {
  return unwrap(bridge.chooseFiles());
}

export function acceptFiles(files: File[]): Promise<PickedFile[]> {
  return unwrap(bridge.acceptFiles(files));
}

export function saveExport(request: ExportRequest): Promise<boolean> {
  return unwrap(bridge.saveExport(plain(request)));
}

export function saveBytes(fileName: string, bytes: Uint8Array): Promise<boolean> {
  return unwrap(bridge.saveBytes(fileName, bytes));
}
