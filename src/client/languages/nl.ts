import type { PasskeyLanguage, Translation } from './en.js';

/** The text of the elements and errors in Dutch. It addresses the user as "je". */
export const nl: PasskeyLanguage = {
  email: 'E-mailadres (optioneel)',
  remember: 'Ingelogd blijven',
  trustDevice: 'Dit apparaat vertrouwen',
  signIn: 'Inloggen met een toegangssleutel',
  verify: 'Doorgaan met je toegangssleutel',
  signedIn: 'Je bent ingelogd.',
  add: 'Toegangssleutel toevoegen',
  addAnother: 'Nog een toegangssleutel toevoegen',
  none: 'Je hebt nog geen toegangssleutels.',
  retry: 'Opnieuw proberen',
  synced: 'Gesynchroniseerd',
  deviceBound: 'Apparaatgebonden',
  securityKey: 'Beveiligingssleutel',
  phone: 'Telefoon of tablet',
  usedThisSession: 'Gebruikt voor deze sessie',
  addedOn: 'Toegevoegd op {date}',
  lastUsed: 'Laatst gebruikt op {date}',
  neverUsed: 'Nooit gebruikt',
  isDisabled: 'Uitgeschakeld',
  defaultLabel: 'Toegangssleutel',
  label: 'Naam van de toegangssleutel',
  rename: 'Naam wijzigen',
  save: 'Opslaan',
  cancel: 'Annuleren',
  enable: 'Inschakelen',
  disable: 'Uitschakelen',
  delete: 'Verwijderen',
  confirmDelete: '‘{label}’ verwijderen? Je kunt er dan niet meer mee inloggen.',
  confirmDisable: '‘{label}’ uitschakelen?',
  isLast:
    'Dit is je enige actieve toegangssleutel, dus je hebt mogelijk hulp nodig om weer in je account te komen.',
  isCurrent: 'Hij is voor deze sessie gebruikt, dus je moet mogelijk opnieuw inloggen.',
  added: 'Toegangssleutel toegevoegd.',
  saved: 'Opgeslagen.',
  deleted: 'Toegangssleutel verwijderd.',

  noAccount: 'Nieuw hier? Maak een account',
  haveAccount: 'Heb je al een account? Log in',
  lostPasskey: 'Toegangssleutel kwijt?',
  backToLogin: 'Terug naar inloggen',
  goToLogin: 'Naar inloggen',
  goToRecovery: 'Je account herstellen',
  continue: 'Doorgaan',

  signUpIntro:
    'Je hebt geen wachtwoord nodig. Je logt in met een toegangssleutel: je vingerafdruk, gezicht of schermvergrendeling.',
  accountEmail: 'E-mailadres',
  accountName: 'Naam (optioneel)',
  emailInvalid: 'Vul je volledige e-mailadres in, zoals user@example.com.',
  createAccount: 'Account maken',
  whatIsPasskey: 'Wat is een toegangssleutel?',
  aboutPasskeys:
    'Een toegangssleutel (passkey) is een digitale sleutel die je apparaat of wachtwoordmanager voor je bewaart. Je ontgrendelt hem zoals je je apparaat ontgrendelt. Je vingerafdruk of gezichtsgegevens worden nooit naar ons gestuurd.',

  checkMail: 'Controleer je e-mail',
  signUpMailSent: 'Open om door te gaan de link die we hebben gestuurd naar',
  recoveryMailSent:
    'Als er een account met dit adres bestaat, hebben we er een link naartoe gestuurd:',
  noMail: 'Het kan een minuut duren. Kijk ook in je spammap.',
  sendAgain: 'Opnieuw sturen',
  sentAgain:
    'We hebben nog een e-mail aangevraagd. Komt die niet aan, gebruik dan de laatste link die je hebt gekregen.',
  changeEmail: 'Ander adres gebruiken',

  enrollIntro: 'Met deze toegangssleutel log je in op het account',
  enrollWarning:
    'Sluit deze pagina als dit niet jouw account is. Anders vraagt je apparaat om je vingerafdruk, gezicht of schermvergrendeling.',
  createPasskey: 'Toegangssleutel maken',
  notCreated: 'Er is geen toegangssleutel gemaakt. Probeer het opnieuw als je zover bent.',
  passkeyCreated: 'Je toegangssleutel is klaar',
  passkeyReady: 'Je kunt er nu mee inloggen.',
  loginRefused: 'We konden je er op dit moment niet mee inloggen.',
  linkExpired: 'Deze link werkt niet meer',
  linkExpiredHelp:
    'De link is verlopen of al gebruikt. Log in als je je toegangssleutel al hebt gemaakt. Vraag anders een nieuwe link aan.',
  linkMissing: 'Open je link opnieuw',
  linkMissingHelp:
    'Deze pagina heeft de volledige link nodig die je hebt gekregen. Open die opnieuw of vraag een nieuwe aan.',
  signUpAgain: 'Opnieuw registreren',
  alreadySignedUp: 'Je hebt al een account',

  recoverByMailIntro:
    'We sturen je een link om een nieuwe toegangssleutel te maken. Zodra die is gemaakt, werken je oude toegangssleutels en herstelcodes niet meer.',
  recoverByCodeIntro:
    'Vul een van je bewaarde herstelcodes in. Je maakt een nieuwe toegangssleutel en al je andere sessies worden beëindigd. Verwijder daarna de toegangssleutel die je kwijt bent.',
  sendLink: 'Stuur mij een link',
  recoveryCode: 'Herstelcode',
  createNewPasskey: 'Nieuwe toegangssleutel maken',
  useCodeInstead: 'Liever een herstelcode gebruiken',
  useLinkInstead: 'Liever een link per e-mail krijgen',

  offerCodes:
    'Met nog één stap voorkom je dat je wordt buitengesloten. Met herstelcodes kom je weer in je account als je je toegangssleutel kwijtraakt.',
  createCodes: 'Herstelcodes maken',
  skip: 'Niet nu',
  saveCodes: 'Bewaar je herstelcodes',
  keepCodes:
    'Elke code werkt één keer. Bewaar ze op een veilige plek, niet op dit apparaat. Je krijgt ze niet opnieuw te zien.',
  copy: 'Kopiëren',
  codesCopied: 'Codes gekopieerd.',
  copyFailed: 'De browser stond dit niet toe. Selecteer de codes en kopieer ze zelf.',
  download: 'Downloaden',
  codesFileName: '{site}-herstelcodes.txt',
  codesFileHeading: 'Herstelcodes voor {site}. Elke code werkt één keer.',
  codesSaved: 'Ik heb ze bewaard',
  codesLeft: 'Ongebruikte codes: {count}',
  noCodes: 'Je hebt geen herstelcodes.',
  replaceCodes: 'Nieuwe codes maken',
  confirmReplaceCodes: 'Je codes vervangen? Je huidige codes werken dan niet meer.',
  replace: 'Vervangen',

  offerTitle: 'Log de volgende keer sneller in',
  offerAfterPassword:
    'Voeg een toegangssleutel toe en log in met je vingerafdruk, gezicht of schermvergrendeling in plaats van je wachtwoord.',
  offerAfterOtherDevice:
    'Je bent ingelogd met een toegangssleutel van een ander apparaat. Voeg er hier een toe, dan heb je dat apparaat de volgende keer niet nodig.',
  offerAlreadyAdded: 'Dit apparaat heeft al een toegangssleutel voor je account.',
  offerWarning:
    'Voeg alleen op je eigen apparaat een toegangssleutel toe. Iedereen die het kan ontgrendelen, kan inloggen op je account.',

  noSessions: 'Je hebt geen sessies met een toegangssleutel.',
  browserOnSystem: '{browser} op {system}',
  unknownDevice: 'Onbekend apparaat',
  thisDevice: 'Dit apparaat',
  trustedDevice: 'Vertrouwd apparaat',
  signedInSince: 'Ingelogd op {date}',
  trustedSince: 'Vertrouwd sinds {date}',
  ipAddress: 'IP-adres {ip}',
  endSession: 'Sessie beëindigen',
  sessionEnded: 'Sessie beëindigd.',
  endTrust: 'Niet meer vertrouwen',
  trustEnded: 'Dat apparaat wordt niet meer vertrouwd.',
  olderSessions:
    'Er zijn oudere sessies die deze lijst niet toont. Als je alle andere sessies beëindigt, eindigen die ook.',
  endOtherSessions: 'Alle andere sessies beëindigen',
  otherSessionsEnded: 'Alle andere sessies zijn beëindigd.',
  signOut: 'Uitloggen',
  signedOut: 'Je bent uitgelogd.',

  lockDown: 'Mijn account beveiligen',
  lockDownEffects: 'Als je doorgaat, gebeurt dit:',
  lockDownPasskeys: 'Al je toegangssleutels worden uitgeschakeld, behalve de sleutel die je houdt.',
  lockDownSessions:
    'Alle sessies met een toegangssleutel worden beëindigd, ook deze, en geen enkel apparaat blijft vertrouwd.',
  lockDownCodes: 'Eventuele herstelcodes werken niet meer.',
  lockDownLeaves: 'Je e-mailadres en een eventueel wachtwoord blijven hetzelfde.',
  chooseKeptPasskey: 'Kies de toegangssleutel die je wilt houden. Daarmee bevestig je.',
  confirmLockDown: 'Nu beveiligen',
  lockedDown: 'Je account is beveiligd. Dit moet je nu nog doen.',
  probablyLockedDown:
    'Je account is waarschijnlijk beveiligd, maar de server heeft dat niet bevestigd. Controleer na het inloggen of je andere toegangssleutels zijn uitgeschakeld.',
  nextSignIn: 'Log opnieuw in met de toegangssleutel die je hebt gehouden.',
  nextPassword: 'Heb je ook een wachtwoord? Wijzig het dan.',
  nextPasskeys:
    'Controleer je toegangssleutels. Schakel de sleutels in die je nog hebt en verwijder de rest.',
  nextCodes: 'Gebruik je herstelcodes? Maak dan nieuwe.',

  deleteLostTitle: 'Verwijder de toegangssleutel die je kwijt bent',
  deleteLostIntro:
    'Je nieuwe toegangssleutel is klaar. Zolang je een oude niet verwijdert, kan degene die hem heeft mogelijk inloggen.',
  newCodesTitle: 'Vervang je herstelcodes',
  offerNewCodes:
    'Wie een van je toegangssleutels had, kent mogelijk je herstelcodes. Maak nieuwe, dan werken de oude niet meer.',

  passkeyNeeded: 'Om door te gaan heeft je account een toegangssleutel nodig.',
  useNewPasskey: 'Gebruik hem nu één keer om door te gaan.',
  otherBrowserTitle: 'Open deze link in je browser',
  otherBrowserHelp:
    'Toegangssleutels werken mogelijk niet in dit venster. Kopieer de link en plak deze in een browser zoals Safari of Chrome. Geef de link aan niemand door.',
  copyLink: 'Link kopiëren',
  linkCopied: 'Link gekopieerd.',
  useOtherBrowser: 'Een andere browser gebruiken',
  recoveryDisablesOthers:
    'Als je deze maakt, worden je andere toegangssleutels uitgeschakeld, vervallen je herstelcodes en word je overal anders uitgelogd.',
  ownLogin: 'Op een andere manier inloggen',
  signingOut: 'Bezig met uitloggen…',
  notSignedOut:
    'De server heeft het uitloggen niet bevestigd, dus je bent mogelijk nog ingelogd. Log opnieuw uit voordat je dit apparaat verlaat.',

  editEmail: 'E-mailadres wijzigen',
  newEmail: 'Nieuw e-mailadres',
  sameEmail: 'Dit is al je e-mailadres.',
  emailChangeSent:
    'Er is nog niets gewijzigd. Open om af te ronden de link die we hebben gestuurd naar',
  useOtherPasskey: 'Andere toegangssleutel gebruiken',
  confirmEmailIntro:
    'Je account gaat het adres gebruiken waar we deze link naartoe hebben gestuurd. Misschien moet je eerst inloggen.',
  confirmEmail: 'Nieuw adres bevestigen',
  emailChanged: 'Je e-mailadres is gewijzigd',
  emailChangedHelp: 'Vanaf nu gebruikt je account dit adres:',
  signInThenOpenLink: 'Log eerst in en open de link daarna opnieuw.',
  lockDownEmail: 'Je e-mailadres is {email}. Klopt dat niet, wijzig het dan na het beveiligen.',
  nextEmail: 'Is {email} niet jouw e-mailadres? Wijzig het dan.',
  email_link_invalid:
    'Deze link is verlopen, is al gebruikt of hoort bij een ander account dan waarmee je bent ingelogd. Op je accountpagina kun je een nieuwe aanvragen.',
  passkey_too_new:
    'Deze toegangssleutel is daarvoor te nieuw. Gebruik een oudere, of wacht tot deze drie dagen oud is.',
  passkeys_elsewhere:
    'Je account heeft ook een toegangssleutel voor een andere site van ons. Verwijder die daar eerst of schakel hem daar uit.',

  deleteAccount: 'Mijn account verwijderen',
  confirmDeleteAccount: 'Het account {email} verwijderen?',
  deleteAccountEffects:
    'Je wordt overal uitgelogd en je toegangssleutels werken niet meer. Dit kun je niet ongedaan maken.',
  deleteAccountNow: 'Account nu verwijderen',
  accountDeleted: 'Je account is verwijderd.',
  probablyDeleted:
    'Je account is waarschijnlijk verwijderd, maar de server heeft dat niet bevestigd.',
  removeOldPasskey:
    'Toont je apparaat of wachtwoordmanager nog een toegangssleutel voor dit account, dan kun je die verwijderen.',

  signUpCodeIntro:
    'Of voer de code uit die e-mail in om je toegangssleutel op dit apparaat te maken.',
  signUpCode: 'Code uit de e-mail',
  sign_up_code_invalid:
    'Die code klopt niet of werkt niet meer. Controleer de code of vraag een nieuwe e-mail aan.',

  mayBeRecovered:
    'Je nieuwe passkey is mogelijk opgeslagen voordat de verbinding wegviel. Probeer ermee in te loggen voordat je een andere code gebruikt.',
  codesUnsaved:
    'Er zijn mogelijk nieuwe codes gemaakt die je niet hebt bewaard. Oudere codes werken dan niet meer. Maak voor de zekerheid nieuwe codes.',
  authenticator_failed:
    'Je apparaat of wachtwoordmanager meldt een probleem. Ontgrendel het en probeer het opnieuw, of gebruik een ander.',

  failed: 'Er is iets misgegaan. Probeer het opnieuw.',
  refused: 'Dit is niet toegestaan voor dit account of deze toegangssleutel.',
  nameInvalid: 'Deze naam kan niet worden gebruikt. Vul een andere of een kortere naam in.',
  cancelled: 'Er is geen toegangssleutel gebruikt. Probeer het opnieuw als je zover bent.',
  already_registered:
    'Dit apparaat heeft al een toegangssleutel voor je account. Gebruik een ander apparaat of een beveiligingssleutel.',
  passkey_not_found:
    'Deze toegangssleutel is al verwijderd. Probeer het opnieuw om de actuele lijst te zien.',
  unsupported:
    'Deze browser of dit apparaat kan hier geen toegangssleutels gebruiken. Probeer een andere browser of een ander apparaat.',
  wrong_domain: 'Toegangssleutels zijn niet ingesteld voor dit webadres.',
  network: 'De server is niet bereikbaar. Controleer je verbinding en probeer het opnieuw.',
  challenge_expired: 'Dat duurde te lang. Probeer het opnieuw.',
  unknown_credential:
    'Deze toegangssleutel is verwijderd. Gebruik een andere of log op een andere manier in.',
  credential_not_allowed:
    'Deze toegangssleutel kan hier niet worden gebruikt. Gebruik een andere of log op een andere manier in.',
  passkey_disabled: 'Deze toegangssleutel is uitgeschakeld.',
  counter_regressed:
    'Deze toegangssleutel is mogelijk gekopieerd en daarom geweigerd. Gebruik een andere of log op een andere manier in.',
  passkey_required:
    'Hiervoor is een van je toegangssleutels nodig, maar er is er geen ingeschakeld.',
  user_not_verified: 'Hiervoor is een controle met pincode, vingerafdruk of gezicht nodig.',
  unauthenticated: 'Je sessie is beëindigd. Log opnieuw in.',
  user_inactive: 'Dit account is niet actief.',
  too_many_passkeys: 'Je hebt het maximale aantal toegangssleutels. Verwijder er eerst een.',
  account_exists: 'Er bestaat al een account met dit e-mailadres.',
  last_passkey:
    'Dit is je enige actieve toegangssleutel en je hebt hem nodig om in te loggen. Voeg eerst een andere toe.',
  recovery_code_invalid:
    'Deze code hoort niet bij dit e-mailadres of is al gebruikt. Controleer beide of probeer een andere code.',
  recovery_codes_changed:
    'Je herstelcodes zijn gewijzigd sinds deze pagina is geopend, dus er is niets vervangen. Nieuwe codes zouden de huidige ongeldig maken.',
  rate_limited: 'Te veel pogingen. Wacht een minuut en probeer het opnieuw.',
  validation_failed: 'Controleer wat je hebt ingevuld en probeer het opnieuw.',
} satisfies Translation;
