import { Injectable } from '@nestjs/common';
import { setupError } from '../errors/setup-error.js';
import { PasskeyStorage } from '../storage/passkey-storage.js';
import { UserService } from './user.service.js';

/** The `UserService` of an app whose `users` option is an entity. */
@Injectable()
export class EntityUserService extends UserService {
  constructor({ users }: PasskeyStorage) {
    if (!users) throw setupError('this storage keeps no users; give a provider class as users.');
    super(users);
  }

  using(storage: PasskeyStorage): UserService {
    return new EntityUserService(storage);
  }
}
