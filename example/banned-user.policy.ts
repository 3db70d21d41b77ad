import { Injectable } from '@nestjs/common';
import type { PasskeyPolicy } from 'nestjs-passkey';
import type { User } from './user.entity.js';

@Injectable()
export class BannedUserPolicy implements PasskeyPolicy<User> {
  beforeRegistration({ user }: { user: User }) {
    return this.beforeAuthentication({ user });
  }

  beforeAuthentication({ user }: { user: User }) {
    return user.banned ? { refuse: 'This account is banned.' } : true;
  }
}
