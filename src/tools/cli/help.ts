export const HELP = `Usage: nestjs-passkey <command> [options]

Commands:
  show <user>              Shows a user's passkeys, sessions and recovery codes left.
  link <user>              Prints a link with which the user adds a passkey.
      --mail               Mails the link to the user instead.
      --minutes <number>   How long the link works. The default is the app's enrollmentTtlMs.
      --login              The link also signs the user in.
      --rp-id <domain>     The site, if the app has several.
  lock-down <user>         Disables the passkeys, and ends all sessions, codes and links.
  erase <user>             Deletes what the module holds about a user, who may be deleted already.
      -y, --yes            Neither of the two asks first.
  stats                    Counts users and passkeys: synced or not, by provider, and by last use.
  import <source> <file>   Imports passkeys from CSV or JSON Lines. The source is one of better-auth,
                           auth-js, laragear, spatie, laravel-passkeys, laravel-passkey-api,
                           asbiin and generic. For laragear, set the variable LARAVEL_APP_KEY.
      --dry-run            Stores nothing, and reports what an import would do.
      --uv-initialized <true|false>
                           Whether the old library required a PIN or biometrics.
      --rp-id <domain>     The site of the rows that name none.
      --owner-type <name>  The Laravel model that owns the passkeys, if it is not the usual user.
  check                    Lists missing tables and indexes, and settings that are unsafe in production.
      --ignore <names>     Leaves out the findings with these names, separated by commas.

A <user> is an email or an id. With --id, it is read only as an id.

Options of every command:
  --realm <name>           The realm. Without it, check covers all, and the others the default one.
  --json                   Prints the result, or the error, as JSON.
  --config <file>          The app's compiled passkey-cli.ts. The default is dist/passkey-cli.js.
  --env-file <file>        Loads environment variables first.
  -h, --help               Prints this text.

Exit codes:
  0  Done.
  1  The app, its database or its mailer failed.
  2  The arguments or the file are wrong.
  3  There is no such user.
  4  Several users match.
  5  The change was not confirmed.
  6  check found a problem, or import could not import every row.`;
