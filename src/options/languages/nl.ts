import type { ServerText } from './en.js';

const TIME = 'Tijdstip: {time}';
const DETAILS = `Aanbieder van de toegangssleutel: {provider}\n${TIME}`;
const NOT_YOU =
  'Was jij dit niet? Log dan meteen in bij {site}. Verwijder elke toegangssleutel die je niet kent, beëindig je andere sessies en vervang je herstelcodes en je wachtwoord, als je die hebt. Kun je niet inloggen, herstel dan je account of neem contact met ons op.\n\nHet veiligst is om je account te beveiligen. Kies daarvoor ‘Klopt er iets niet?’ op deze pagina:\n{manageUrl}';
const CHECK_PASSKEYS = 'Op deze pagina kun je je toegangssleutels controleren:\n{manageUrl}';

export const nl: ServerText = {
  defaultLabel: 'Toegangssleutel',
  unknownProvider: 'onbekend',
  pages: {
    signUpTitle: 'Maak je account',
    loginTitle: 'Inloggen',
    verifyTitle: 'Bevestig dat jij het bent',
    enrollTitle: 'Maak je toegangssleutel',
    recoverTitle: 'Toegangssleutel kwijt?',
    accountTitle: 'Inloggen en beveiliging',
    signedInAs: 'Ingelogd als {email}',
    backToSite: 'Terug naar {site}',
    manageTitle: 'Je toegangssleutels',
    manageIntro:
      'Met een toegangssleutel log je in met je vingerafdruk, gezicht of schermvergrendeling. Een gesynchroniseerde sleutel werkt op alle apparaten met dezelfde wachtwoordmanager.',
    codesTitle: 'Herstelcodes',
    codesIntro:
      'Als je je toegangssleutels kwijtraakt, kun je met een herstelcode een nieuwe maken.',
    sessionsTitle: 'Waar je bent ingelogd',
    sessionsIntro: 'Beëindig elke sessie die je niet herkent.',
    lockDownTitle: 'Klopt er iets niet?',
    lockDownIntro: 'Beveilig je account als iemand anders er misschien in is gekomen.',
    notLoaded:
      'Deze pagina is nog niet volledig geladen. Laad de pagina opnieuw als er niets gebeurt.',
    needsScript:
      'Voor toegangssleutels is JavaScript nodig. Schakel het in en laad deze pagina opnieuw.',
  },
  mails: {
    sign_up: {
      subject: 'Rond je registratie bij {site} af',
      body: 'Open deze link om een toegangssleutel te maken voor {email}. Daarna log je bij {site} in met je vingerafdruk, gezicht of schermvergrendeling.\n\n{link}\n\nDe link werkt één keer en is {duration} geldig. Heb je er niet om gevraagd, negeer dan deze e-mail. Er wordt dan geen account gemaakt.',
      action: 'Toegangssleutel maken',
    },
    account_exists: {
      subject: 'Je hebt al een account bij {site}',
      body: 'Hallo,\n\nIemand heeft geprobeerd zich met {email} bij {site} te registreren, maar er bestaat al een account met dit adres. Er is niets gewijzigd.\n\nWas jij dit, log dan in. Zo niet, dan kun je deze e-mail negeren.\n\nHier kun je inloggen:\n{loginUrl}',
    },
    recovery: {
      subject: 'Krijg weer toegang tot je account bij {site}',
      body: 'Hallo,\n\nOpen deze link om een nieuwe toegangssleutel voor {site} te maken. Daarmee worden al je andere sessies beëindigd, je andere toegangssleutels uitgeschakeld en je herstelcodes ongeldig.\n\n{link}\n\nDe link werkt één keer en is {duration} geldig. Deel hem met niemand. Heb je er niet om gevraagd, negeer dan deze e-mail. Er verandert dan niets.',
      action: 'Nieuwe toegangssleutel maken',
    },
    passkey_added: {
      subject: 'Er is een toegangssleutel toegevoegd aan je account bij {site}',
      body: `Hallo,\n\nEr is een toegangssleutel toegevoegd aan je account.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_enabled: {
      subject: 'Een toegangssleutel van je account bij {site} is weer ingeschakeld',
      body: `Hallo,\n\nEen uitgeschakelde toegangssleutel van je account is weer ingeschakeld.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_removed: {
      subject: 'Er is een toegangssleutel verwijderd uit je account bij {site}',
      body: `Hallo,\n\nEr is een toegangssleutel verwijderd uit je account.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_cloned: {
      subject: 'Een toegangssleutel van je account bij {site} is uitgeschakeld',
      body: `Hallo,\n\nEen van je toegangssleutels is mogelijk gekopieerd. Daarom hebben we hem uitgeschakeld.\n\n${DETAILS}\n\nLog met een andere toegangssleutel in bij {site} en vervang de uitgeschakelde. Heb je geen andere, herstel dan je account of neem contact met ons op.\n\n${CHECK_PASSKEYS}`,
    },
    recovery_codes_created: {
      subject: 'Nieuwe herstelcodes voor je account bij {site}',
      body: `Hallo,\n\nEr zijn nieuwe herstelcodes gemaakt voor je account. Eerdere codes werken niet meer.\n\n${TIME}\n\n${NOT_YOU}`,
    },
    account_recovered: {
      subject: 'Je account bij {site} is hersteld',
      body: `Hallo,\n\nJe account is hersteld met een nieuwe toegangssleutel en alle andere sessies zijn beëindigd.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    account_locked_down: {
      subject: 'Je account bij {site} is beveiligd',
      body: `Hallo,\n\nJe account is beveiligd. Alle sessies zijn beëindigd, de herstelcodes zijn vervallen en er is nog maar één toegangssleutel ingeschakeld.\n\n${DETAILS}\n\nHeb je een wachtwoord, wijzig dat dan. Was jij dit niet? Herstel dan meteen je account of neem contact met ons op.\n\n${CHECK_PASSKEYS}`,
    },
  },
};
