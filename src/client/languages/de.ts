import type { PasskeyLanguage, Translation } from './en.js';

/** The text of the elements and errors in German. It addresses the user as "Sie". */
export const de: PasskeyLanguage = {
  email: 'E-Mail-Adresse (optional)',
  remember: 'Angemeldet bleiben',
  trustDevice: 'Diesem Gerät vertrauen',
  signIn: 'Mit Passkey anmelden',
  verify: 'Weiter mit Ihrem Passkey',
  signedIn: 'Sie sind angemeldet.',
  add: 'Passkey hinzufügen',
  addAnother: 'Weiteren Passkey hinzufügen',
  none: 'Sie haben noch keine Passkeys.',
  retry: 'Erneut versuchen',
  synced: 'Synchronisiert',
  deviceBound: 'Gerätegebunden',
  securityKey: 'Sicherheitsschlüssel',
  phone: 'Smartphone oder Tablet',
  usedThisSession: 'Für diese Sitzung verwendet',
  addedOn: 'Hinzugefügt am {date}',
  lastUsed: 'Zuletzt verwendet am {date}',
  neverUsed: 'Nie verwendet',
  isDisabled: 'Deaktiviert',
  defaultLabel: 'Passkey',
  label: 'Name des Passkeys',
  rename: 'Umbenennen',
  save: 'Speichern',
  cancel: 'Abbrechen',
  enable: 'Aktivieren',
  disable: 'Deaktivieren',
  delete: 'Löschen',
  confirmDelete: '„{label}“ löschen? Sie können sich dann nicht mehr damit anmelden.',
  confirmDisable: '„{label}“ deaktivieren?',
  isLast:
    'Dies ist Ihr einziger aktiver Passkey. Sie brauchen danach möglicherweise Hilfe, um wieder in Ihr Konto zu kommen.',
  isCurrent:
    'Er wurde für diese Sitzung verwendet. Sie müssen sich daher möglicherweise neu anmelden.',
  added: 'Passkey hinzugefügt.',
  saved: 'Gespeichert.',
  deleted: 'Passkey gelöscht.',

  noAccount: 'Neu hier? Konto erstellen',
  haveAccount: 'Sie haben schon ein Konto? Anmelden',
  lostPasskey: 'Passkey verloren?',
  backToLogin: 'Zurück zur Anmeldung',
  goToLogin: 'Zur Anmeldung',
  goToRecovery: 'Konto wiederherstellen',
  continue: 'Weiter',

  signUpIntro:
    'Sie brauchen kein Passwort. Sie melden sich mit einem Passkey an: per Fingerabdruck, Gesichtserkennung oder Displaysperre.',
  accountEmail: 'E-Mail-Adresse',
  accountName: 'Name (optional)',
  emailInvalid: 'Geben Sie Ihre vollständige E-Mail-Adresse ein, zum Beispiel user@example.com.',
  createAccount: 'Konto erstellen',
  whatIsPasskey: 'Was ist ein Passkey?',
  aboutPasskeys:
    'Ein Passkey ist ein digitaler Schlüssel, den Ihr Gerät oder Ihr Passwortmanager für Sie aufbewahrt. Sie entsperren ihn wie Ihr Gerät. Ihr Fingerabdruck und Ihre Gesichtsdaten werden nie an uns gesendet.',

  checkMail: 'Sehen Sie in Ihr Postfach',
  signUpMailSent: 'Um fortzufahren, öffnen Sie den Link, den wir an diese Adresse gesendet haben:',
  recoveryMailSent:
    'Falls es zu dieser Adresse ein Konto gibt, haben wir einen Link an sie gesendet:',
  noMail: 'Die E-Mail kann eine Minute brauchen. Sehen Sie auch im Spam-Ordner nach.',
  sendAgain: 'Erneut senden',
  sentAgain:
    'Wir haben eine weitere E-Mail angefordert. Falls keine ankommt, verwenden Sie den zuletzt erhaltenen Link.',
  changeEmail: 'Andere Adresse verwenden',

  enrollIntro: 'Mit diesem Passkey melden Sie sich bei diesem Konto an:',
  enrollWarning:
    'Wenn dies nicht Ihr Konto ist, schließen Sie diese Seite. Andernfalls fragt Ihr Gerät nach Fingerabdruck, Gesichtserkennung oder Displaysperre.',
  createPasskey: 'Passkey erstellen',
  notCreated: 'Es wurde kein Passkey erstellt. Versuchen Sie es erneut, wenn Sie so weit sind.',
  passkeyCreated: 'Ihr Passkey ist bereit',
  passkeyReady: 'Sie können sich jetzt damit anmelden.',
  loginRefused: 'Wir konnten Sie gerade nicht damit anmelden.',
  linkExpired: 'Dieser Link ist nicht mehr gültig',
  linkExpiredHelp:
    'Er ist abgelaufen oder wurde schon verwendet. Wenn Sie Ihren Passkey bereits erstellt haben, melden Sie sich an. Andernfalls fordern Sie einen neuen Link an.',
  linkMissing: 'Öffnen Sie Ihren Link erneut',
  linkMissingHelp:
    'Diese Seite braucht den vollständigen Link, den Sie erhalten haben. Öffnen Sie ihn erneut oder fordern Sie einen neuen an.',
  signUpAgain: 'Registrierung neu beginnen',
  alreadySignedUp: 'Sie haben bereits ein Konto',

  recoverByMailIntro:
    'Wir senden Ihnen einen Link, mit dem Sie einen neuen Passkey erstellen. Sobald er erstellt ist, funktionieren Ihre alten Passkeys und Wiederherstellungscodes nicht mehr.',
  recoverByCodeIntro:
    'Geben Sie einen Ihrer gespeicherten Wiederherstellungscodes ein. Sie erstellen einen neuen Passkey und werden überall sonst abgemeldet. Löschen Sie danach den verlorenen Passkey.',
  sendLink: 'Link senden',
  recoveryCode: 'Wiederherstellungscode',
  createNewPasskey: 'Neuen Passkey erstellen',
  useCodeInstead: 'Stattdessen Wiederherstellungscode verwenden',
  useLinkInstead: 'Stattdessen Link per E-Mail erhalten',

  offerCodes:
    'Ein weiterer Schritt schützt Sie davor, ausgesperrt zu werden. Mit Wiederherstellungscodes kommen Sie wieder in Ihr Konto, falls Sie Ihren Passkey verlieren.',
  createCodes: 'Wiederherstellungscodes erstellen',
  skip: 'Jetzt nicht',
  saveCodes: 'Speichern Sie Ihre Codes',
  keepCodes:
    'Jeder Code gilt einmal. Bewahren Sie die Codes sicher und getrennt von diesem Gerät auf. Sie werden nicht noch einmal angezeigt.',
  copy: 'Kopieren',
  codesCopied: 'Codes kopiert.',
  copyFailed:
    'Der Browser hat das nicht erlaubt. Markieren Sie die Codes und kopieren Sie sie selbst.',
  download: 'Herunterladen',
  codesFileName: '{site}-wiederherstellungscodes.txt',
  codesFileHeading: 'Wiederherstellungscodes für {site}. Jeder Code gilt einmal.',
  codesSaved: 'Ich habe sie gespeichert',
  codesLeft: 'Unbenutzte Codes: {count}',
  noCodes: 'Sie haben keine Wiederherstellungscodes.',
  replaceCodes: 'Neue Codes erstellen',
  confirmReplaceCodes: 'Codes ersetzen? Ihre bisherigen Codes funktionieren dann nicht mehr.',
  replace: 'Ersetzen',

  offerTitle: 'Nächstes Mal schneller anmelden',
  offerAfterPassword:
    'Fügen Sie einen Passkey hinzu und melden Sie sich per Fingerabdruck, Gesichtserkennung oder Displaysperre statt mit Ihrem Passwort an.',
  offerAfterOtherDevice:
    'Sie haben sich mit einem Passkey von einem anderen Gerät angemeldet. Fügen Sie hier einen hinzu, dann brauchen Sie das andere Gerät nächstes Mal nicht.',
  offerAlreadyAdded: 'Dieses Gerät hat bereits einen Passkey für Ihr Konto.',
  offerWarning:
    'Fügen Sie einen Passkey nur auf Ihrem eigenen Gerät hinzu. Wer es entsperren kann, kann sich in Ihrem Namen anmelden.',

  noSessions: 'Sie haben keine Passkey-Sitzungen.',
  browserOnSystem: '{browser} auf {system}',
  unknownDevice: 'Unbekanntes Gerät',
  thisDevice: 'Dieses Gerät',
  trustedDevice: 'Vertrauenswürdiges Gerät',
  signedInSince: 'Angemeldet am {date}',
  trustedSince: 'Vertrauenswürdig seit {date}',
  ipAddress: 'IP-Adresse {ip}',
  endSession: 'Sitzung beenden',
  sessionEnded: 'Sitzung beendet.',
  endTrust: 'Nicht mehr vertrauen',
  trustEnded: 'Das Gerät gilt nicht mehr als vertrauenswürdig.',
  olderSessions:
    'Es gibt ältere Sitzungen, die diese Liste nicht zeigt. Wenn Sie alle anderen Sitzungen beenden, enden auch diese.',
  endOtherSessions: 'Alle anderen Sitzungen beenden',
  otherSessionsEnded: 'Alle anderen Sitzungen wurden beendet.',
  signOut: 'Abmelden',
  signedOut: 'Sie sind abgemeldet.',

  lockDown: 'Mein Konto absichern',
  lockDownEffects: 'Wenn Sie fortfahren, geschieht Folgendes:',
  lockDownPasskeys: 'Alle Ihre Passkeys werden deaktiviert, außer dem, den Sie behalten.',
  lockDownSessions:
    'Alle Passkey-Sitzungen werden beendet, auch diese, und kein Gerät bleibt vertrauenswürdig.',
  lockDownCodes: 'Vorhandene Wiederherstellungscodes funktionieren nicht mehr.',
  lockDownLeaves: 'Ihre E-Mail-Adresse und ein etwaiges Passwort bleiben unverändert.',
  chooseKeptPasskey:
    'Wählen Sie den Passkey, den Sie behalten. Mit ihm bestätigen Sie den Vorgang.',
  confirmLockDown: 'Jetzt absichern',
  lockedDown: 'Ihr Konto ist abgesichert. So geht es weiter.',
  probablyLockedDown:
    'Ihr Konto ist wahrscheinlich abgesichert, aber der Server hat es nicht bestätigt. Prüfen Sie nach der Anmeldung, ob Ihre anderen Passkeys deaktiviert sind.',
  nextSignIn: 'Melden Sie sich erneut mit dem Passkey an, den Sie behalten haben.',
  nextPassword: 'Wenn Sie auch ein Passwort haben, ändern Sie es.',
  nextPasskeys:
    'Prüfen Sie Ihre Passkeys. Aktivieren Sie die, die Sie noch besitzen, und löschen Sie die übrigen.',
  nextCodes: 'Wenn Sie Wiederherstellungscodes verwenden, erstellen Sie neue.',

  deleteLostTitle: 'Verlorenen Passkey löschen',
  deleteLostIntro:
    'Ihr neuer Passkey ist bereit. Solange Sie einen alten nicht löschen, kann sich möglicherweise anmelden, wer ihn hat.',
  newCodesTitle: 'Wiederherstellungscodes ersetzen',
  offerNewCodes:
    'Wer einen Ihrer Passkeys hatte, kennt möglicherweise Ihre Wiederherstellungscodes. Wenn Sie neue erstellen, funktionieren die alten nicht mehr.',

  passkeyNeeded: 'Um fortzufahren, braucht Ihr Konto einen Passkey.',
  useNewPasskey: 'Verwenden Sie ihn jetzt einmal, dann geht es weiter.',
  otherBrowserTitle: 'Öffnen Sie diesen Link in Ihrem Browser',
  otherBrowserHelp:
    'Passkeys funktionieren in diesem Fenster möglicherweise nicht. Kopieren Sie den Link und fügen Sie ihn in einen Browser wie Safari oder Chrome ein. Geben Sie ihn an niemanden weiter.',
  copyLink: 'Link kopieren',
  linkCopied: 'Link kopiert.',
  useOtherBrowser: 'Anderen Browser verwenden',
  recoveryDisablesOthers:
    'Wenn Sie ihn erstellen, werden Ihre anderen Passkeys deaktiviert, Ihre Wiederherstellungscodes ungültig und Sie überall sonst abgemeldet.',
  ownLogin: 'Auf andere Weise anmelden',
  signingOut: 'Abmeldung läuft…',
  notSignedOut:
    'Der Server hat die Abmeldung nicht bestätigt, daher sind Sie möglicherweise noch angemeldet. Melden Sie sich erneut ab, bevor Sie dieses Gerät verlassen.',

  editEmail: 'E-Mail-Adresse ändern',
  newEmail: 'Neue E-Mail-Adresse',
  sameEmail: 'Das ist bereits Ihre E-Mail-Adresse.',
  emailChangeSent:
    'Noch wurde nichts geändert. Öffnen Sie zum Abschluss den Link, den wir an diese Adresse gesendet haben:',
  useOtherPasskey: 'Anderen Passkey verwenden',
  confirmEmailIntro:
    'Ihr Konto verwendet künftig die Adresse, an die wir diesen Link gesendet haben. Möglicherweise müssen Sie sich zuerst anmelden.',
  confirmEmail: 'Neue Adresse bestätigen',
  emailChanged: 'Ihre E-Mail-Adresse wurde geändert',
  emailChangedHelp: 'Ab jetzt verwendet Ihr Konto diese Adresse:',
  signInThenOpenLink: 'Melden Sie sich zuerst an und öffnen Sie den Link dann erneut.',
  lockDownEmail:
    'Ihre E-Mail-Adresse lautet {email}. Wenn das nicht stimmt, ändern Sie sie nach dem Absichern.',
  nextEmail: 'Wenn {email} nicht Ihre E-Mail-Adresse ist, ändern Sie sie.',
  email_link_invalid:
    'Dieser Link ist abgelaufen, wurde schon verwendet oder gehört nicht zu dem Konto, mit dem Sie angemeldet sind. Auf Ihrer Kontoseite können Sie einen neuen anfordern.',
  passkey_too_new:
    'Dieser Passkey ist dafür zu neu. Verwenden Sie einen älteren oder warten Sie, bis er drei Tage alt ist.',
  passkeys_elsewhere:
    'Ihr Konto hat auch einen Passkey für eine andere unserer Websites. Löschen oder deaktivieren Sie ihn zuerst dort.',

  deleteAccount: 'Mein Konto löschen',
  confirmDeleteAccount: 'Das Konto {email} löschen?',
  deleteAccountEffects:
    'Sie werden überall abgemeldet und Ihre Passkeys funktionieren nicht mehr. Das lässt sich nicht rückgängig machen.',
  deleteAccountNow: 'Konto jetzt löschen',
  accountDeleted: 'Ihr Konto wurde gelöscht.',
  probablyDeleted: 'Ihr Konto ist wahrscheinlich gelöscht, aber der Server hat es nicht bestätigt.',
  removeOldPasskey:
    'Wenn Ihr Gerät oder Passwortmanager noch einen Passkey dafür anzeigt, können Sie diesen entfernen.',

  signUpCodeIntro:
    'Oder geben Sie den Code aus dieser E-Mail ein, um Ihren Passkey auf diesem Gerät zu erstellen.',
  signUpCode: 'Code aus der E-Mail',
  sign_up_code_invalid:
    'Dieser Code ist falsch oder funktioniert nicht mehr. Prüfen Sie ihn oder fordern Sie eine neue E-Mail an.',

  mayBeRecovered:
    'Ihr neuer Passkey wurde möglicherweise gespeichert, bevor die Verbindung abbrach. Versuchen Sie, sich damit anzumelden, bevor Sie einen weiteren Code verwenden.',
  codesUnsaved:
    'Möglicherweise wurden neue Codes erstellt, die Sie nicht gespeichert haben. Ältere Codes funktionieren dann nicht mehr. Erstellen Sie zur Sicherheit neue Codes.',
  authenticator_failed:
    'Ihr Gerät oder Passwortmanager hat ein Problem gemeldet. Entsperren Sie Gerät oder Passwortmanager und versuchen Sie es erneut, oder verwenden Sie ein anderes Gerät.',

  failed: 'Etwas ist schiefgelaufen. Bitte versuchen Sie es erneut.',
  refused: 'Das ist für dieses Konto oder diesen Passkey nicht erlaubt.',
  nameInvalid: 'Dieser Name ist nicht möglich. Geben Sie einen anderen oder einen kürzeren ein.',
  cancelled: 'Es wurde kein Passkey verwendet. Versuchen Sie es erneut, wenn Sie so weit sind.',
  already_registered:
    'Dieses Gerät hat bereits einen Passkey für Ihr Konto. Verwenden Sie ein anderes Gerät oder einen Sicherheitsschlüssel.',
  passkey_not_found:
    'Dieser Passkey wurde bereits gelöscht. Versuchen Sie es erneut, um die aktuelle Liste zu sehen.',
  unsupported:
    'Dieser Browser oder dieses Gerät kann hier keine Passkeys verwenden. Versuchen Sie es mit einem anderen.',
  wrong_domain: 'Für diese Webadresse sind keine Passkeys eingerichtet.',
  network:
    'Der Server ist nicht erreichbar. Prüfen Sie Ihre Verbindung und versuchen Sie es erneut.',
  challenge_expired: 'Das hat zu lange gedauert. Bitte versuchen Sie es erneut.',
  unknown_credential:
    'Dieser Passkey wurde entfernt. Verwenden Sie einen anderen oder melden Sie sich auf andere Weise an.',
  credential_not_allowed:
    'Dieser Passkey kann hier nicht verwendet werden. Verwenden Sie einen anderen oder melden Sie sich auf andere Weise an.',
  passkey_disabled: 'Dieser Passkey ist deaktiviert.',
  counter_regressed:
    'Dieser Passkey wurde möglicherweise kopiert und deshalb abgelehnt. Verwenden Sie einen anderen oder melden Sie sich auf andere Weise an.',
  passkey_required: 'Dafür ist einer Ihrer Passkeys nötig, aber keiner ist aktiviert.',
  user_not_verified: 'Dafür ist eine PIN, ein Fingerabdruck oder die Gesichtserkennung nötig.',
  unauthenticated: 'Ihre Sitzung ist beendet. Bitte melden Sie sich erneut an.',
  user_inactive: 'Dieses Konto ist nicht aktiv.',
  too_many_passkeys: 'Sie haben die Höchstzahl an Passkeys erreicht. Löschen Sie zuerst einen.',
  account_exists: 'Zu dieser E-Mail-Adresse gibt es bereits ein Konto.',
  last_passkey:
    'Dies ist Ihr einziger aktiver Passkey, und Sie brauchen ihn zum Anmelden. Fügen Sie zuerst einen weiteren hinzu.',
  recovery_code_invalid:
    'Der Code passt nicht zu dieser E-Mail-Adresse oder wurde schon verwendet. Prüfen Sie beides oder versuchen Sie einen anderen Code.',
  recovery_codes_changed:
    'Ihre Wiederherstellungscodes haben sich seit dem Öffnen dieser Seite geändert, daher wurde nichts ersetzt. Neue Codes würden die aktuellen ungültig machen.',
  rate_limited: 'Zu viele Versuche. Warten Sie eine Minute und versuchen Sie es erneut.',
  validation_failed: 'Prüfen Sie Ihre Eingabe und versuchen Sie es erneut.',
} satisfies Translation;
