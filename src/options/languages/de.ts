import type { ServerText } from './en.js';

const TIME = 'Zeit: {time}';
const DETAILS = `Passkey-Anbieter: {provider}\n${TIME}`;
const NOT_YOU =
  'Wenn Sie das nicht waren, melden Sie sich sofort bei {site} an. Entfernen Sie jeden Passkey, den Sie nicht kennen, beenden Sie Ihre anderen Sitzungen und ersetzen Sie Ihre Wiederherstellungscodes und Ihr Passwort, falls vorhanden. Wenn Sie sich nicht anmelden können, stellen Sie Ihr Konto wieder her oder kontaktieren Sie uns.\n\nAm sichersten ist es, Ihr Konto abzusichern. Wählen Sie dazu auf dieser Seite „Etwas stimmt nicht?“:\n{manageUrl}';
const CHECK_PASSKEYS = 'Auf dieser Seite können Sie Ihre Passkeys prüfen:\n{manageUrl}';

export const de: ServerText = {
  defaultLabel: 'Passkey',
  unknownProvider: 'unbekannt',
  pages: {
    signUpTitle: 'Konto erstellen',
    loginTitle: 'Anmelden',
    verifyTitle: 'Bestätigen Sie, dass Sie es sind',
    enrollTitle: 'Passkey erstellen',
    recoverTitle: 'Passkey verloren?',
    accountTitle: 'Anmeldung und Sicherheit',
    signedInAs: 'Angemeldet als {email}',
    backToSite: 'Zurück zu {site}',
    manageTitle: 'Ihre Passkeys',
    manageIntro:
      'Mit einem Passkey melden Sie sich per Fingerabdruck, Gesichtserkennung oder Displaysperre an. Ein synchronisierter Passkey funktioniert auf allen Geräten mit demselben Passwortmanager.',
    codesTitle: 'Wiederherstellungscodes',
    codesIntro:
      'Wenn Sie Ihre Passkeys verlieren, können Sie mit einem Wiederherstellungscode einen neuen erstellen.',
    sessionsTitle: 'Wo Sie angemeldet sind',
    sessionsIntro: 'Beenden Sie jede Sitzung, die Sie nicht kennen.',
    lockDownTitle: 'Etwas stimmt nicht?',
    lockDownIntro: 'Wenn jemand anderes in Ihr Konto gelangt sein könnte, sichern Sie es ab.',
    notLoaded:
      'Diese Seite wurde noch nicht vollständig geladen. Wenn nichts passiert, laden Sie sie neu.',
    needsScript: 'Passkeys benötigen JavaScript. Aktivieren Sie es und laden Sie diese Seite neu.',
  },
  mails: {
    sign_up: {
      subject: 'Schließen Sie Ihre Registrierung bei {site} ab',
      body: 'Öffnen Sie diesen Link, um einen Passkey für {email} zu erstellen. Danach melden Sie sich bei {site} per Fingerabdruck, Gesichtserkennung oder Displaysperre an.\n\n{link}\n\nDer Link funktioniert einmal und ist {duration} lang gültig. Wenn Sie ihn nicht angefordert haben, ignorieren Sie diese E-Mail. Dann wird kein Konto erstellt.',
      action: 'Passkey erstellen',
    },
    account_exists: {
      subject: 'Sie haben bereits ein Konto bei {site}',
      body: 'Guten Tag,\n\njemand hat versucht, sich mit {email} bei {site} zu registrieren. Zu dieser Adresse gibt es aber bereits ein Konto. Es wurde nichts geändert.\n\nWenn Sie das waren, melden Sie sich stattdessen an. Wenn nicht, können Sie diese E-Mail ignorieren.\n\nHier können Sie sich anmelden:\n{loginUrl}',
    },
    recovery: {
      subject: 'So kommen Sie wieder in Ihr Konto bei {site}',
      body: 'Guten Tag,\n\nöffnen Sie diesen Link, um einen neuen Passkey für {site} zu erstellen. Dadurch werden Sie überall sonst abgemeldet, Ihre anderen Passkeys werden deaktiviert und alle Wiederherstellungscodes werden ungültig.\n\n{link}\n\nDer Link funktioniert einmal und ist {duration} lang gültig. Geben Sie ihn nicht weiter. Wenn Sie ihn nicht angefordert haben, ignorieren Sie diese E-Mail. Dann ändert sich nichts.',
      action: 'Neuen Passkey erstellen',
    },
    passkey_added: {
      subject: 'Ihrem Konto bei {site} wurde ein Passkey hinzugefügt',
      body: `Guten Tag,\n\nIhrem Konto wurde ein Passkey hinzugefügt.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_enabled: {
      subject: 'Ein Passkey Ihres Kontos bei {site} wurde wieder aktiviert',
      body: `Guten Tag,\n\nein deaktivierter Passkey Ihres Kontos wurde wieder aktiviert.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_removed: {
      subject: 'Aus Ihrem Konto bei {site} wurde ein Passkey entfernt',
      body: `Guten Tag,\n\naus Ihrem Konto wurde ein Passkey entfernt.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_cloned: {
      subject: 'Ein Passkey Ihres Kontos bei {site} wurde deaktiviert',
      body: `Guten Tag,\n\neiner Ihrer Passkeys wurde möglicherweise kopiert. Deshalb haben wir ihn deaktiviert.\n\n${DETAILS}\n\nMelden Sie sich mit einem anderen Passkey bei {site} an und ersetzen Sie den deaktivierten. Wenn Sie keinen anderen haben, stellen Sie Ihr Konto wieder her oder kontaktieren Sie uns.\n\n${CHECK_PASSKEYS}`,
    },
    recovery_codes_created: {
      subject: 'Neue Wiederherstellungscodes für Ihr Konto bei {site}',
      body: `Guten Tag,\n\nfür Ihr Konto wurden neue Wiederherstellungscodes erstellt. Frühere Codes funktionieren nicht mehr.\n\n${TIME}\n\n${NOT_YOU}`,
    },
    account_recovered: {
      subject: 'Ihr Konto bei {site} wurde wiederhergestellt',
      body: `Guten Tag,\n\nIhr Konto wurde mit einem neuen Passkey wiederhergestellt und überall sonst abgemeldet.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    account_locked_down: {
      subject: 'Ihr Konto bei {site} wurde abgesichert',
      body: `Guten Tag,\n\nIhr Konto wurde abgesichert. Alle Sitzungen sind beendet, alle Wiederherstellungscodes sind ungültig und nur ein Passkey ist noch aktiv.\n\n${DETAILS}\n\nWenn Sie ein Passwort haben, ändern Sie es. Wenn Sie das nicht waren, stellen Sie Ihr Konto sofort wieder her oder kontaktieren Sie uns.\n\n${CHECK_PASSKEYS}`,
    },
  },
};
