// Tells the command line about this app: npx nestjs-passkey stats --config example/dist/passkey-cli.js
import { Module } from '@nestjs/common';
import { AppModule } from './app.module.js';
import { MembersModule } from './members/members.module.js';

/** Most apps name AppModule itself. This one runs its second realm as an app of its own. */
@Module({ imports: [AppModule, MembersModule] })
class BothRealmsModule {}

export default { module: BothRealmsModule };
