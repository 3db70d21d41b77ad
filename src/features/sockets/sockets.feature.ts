import { SocketSupport } from '../../nest/guard/socket-support.js';
import type { Feature } from '../../nest/module/feature.js';
import { SocketService } from './socket.service.js';

/** `PasskeyGuard` in WebSocket gateways. It needs no option, and does nothing in an app that has no gateway. */
export const socketsFeature = {
  parts: () => ({ providers: [{ provide: SocketSupport, useClass: SocketService }] }),
} satisfies Feature;
