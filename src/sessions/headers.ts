import type { PasskeyRequest } from '../options/http-exchange.js';

export function header(request: PasskeyRequest, name: string): string | undefined {
  const value = request.headers[name];
  return (typeof value === 'string' && value.trim()) || undefined;
}

export function bearerOf(request: PasskeyRequest): string | undefined {
  return /^bearer\s+(\S+)$/i.exec(header(request, 'authorization') ?? '')?.[1];
}

export function proofOf(request: PasskeyRequest): string | undefined {
  return header(request, 'x-passkey-proof');
}
