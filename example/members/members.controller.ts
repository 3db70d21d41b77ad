import { Controller, Get, Header } from '@nestjs/common';
import { RequirePasskey } from 'nestjs-passkey';

const PAGE = `<!doctype html>
<html lang="en">
  <meta name="viewport" content="width=device-width, initial-scale=1" />
  <title>Members' area</title>
  <link rel="icon" href="data:," />
  <link rel="stylesheet" href="/style.css" />
  <header><h1>Passkey example</h1></header>
  <main>
    <section>
      <h2>Members' area</h2>
      <p>You are signed in. Everyone else who opens this page is sent to the login page.</p>
      <ul>
        <li><a href="/members/passkeys/ui/manage">Manage your passkeys and sessions</a>, or sign out</li>
        <li><a href="/">Back to the first screen</a></li>
      </ul>
    </section>
  </main>
  <script type="module">
    import { PasskeyClient } from '/members/passkeys/client.js';
    new PasskeyClient().onSessionChange(({ signedIn }) => signedIn || location.replace('/'));
  </script>
</html>`;

@Controller('members')
export class MembersController {
  @RequirePasskey({ realm: 'members' })
  @Get()
  @Header('Cache-Control', 'no-store')
  page(): string {
    return PAGE;
  }
}
