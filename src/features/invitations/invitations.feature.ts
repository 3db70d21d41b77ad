import type { Feature } from '../../nest/module/feature.js';
import { Invitations } from '../../nest/services/passkey-account.service.js';
import { InvitationService } from './invitation.service.js';

/** `enrollmentLink` and `invite` of `PasskeyAccountService`. It has no option, and does nothing until the app calls them. */
export const invitationsFeature = {
  parts: () => ({ providers: [{ provide: Invitations, useClass: InvitationService }] }),
} satisfies Feature;
