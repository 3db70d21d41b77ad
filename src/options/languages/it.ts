import type { ServerText } from './en.js';

const TIME = 'Data e ora: {time}';
const DETAILS = `Fornitore della passkey: {provider}\n${TIME}`;
const NOT_YOU =
  'Se non riconosci questa attività, accedi subito a {site}. Rimuovi ogni passkey che non conosci, termina le altre sessioni e sostituisci i codici di recupero e la password, se li hai. Se non riesci ad accedere, recupera il tuo account o contattaci.\n\nLa cosa migliore è mettere in sicurezza il tuo account. Scegli “Qualcosa non va?” in questa pagina:\n{manageUrl}';
const CHECK_PASSKEYS = 'Puoi controllare le tue passkey in questa pagina:\n{manageUrl}';

export const it: ServerText = {
  defaultLabel: 'Passkey',
  unknownProvider: 'sconosciuto',
  pages: {
    signUpTitle: 'Crea il tuo account',
    loginTitle: 'Accedi',
    verifyTitle: 'Conferma la tua identità',
    enrollTitle: 'Crea la tua passkey',
    recoverTitle: 'Hai perso la passkey?',
    accountTitle: 'Accesso e sicurezza',
    signedInAs: 'Accesso effettuato come {email}',
    backToSite: 'Torna a {site}',
    manageTitle: 'Le tue passkey',
    manageIntro:
      'Con una passkey accedi con l’impronta, il volto o il blocco schermo. Una passkey sincronizzata funziona su tutti i dispositivi con lo stesso gestore delle password.',
    codesTitle: 'Codici di recupero',
    codesIntro: 'Se perdi le tue passkey, un codice di recupero ti permette di crearne una nuova.',
    sessionsTitle: 'Dove hai effettuato l’accesso',
    sessionsIntro: 'Termina ogni sessione che non riconosci.',
    lockDownTitle: 'Qualcosa non va?',
    lockDownIntro:
      'Se qualcun altro potrebbe essere entrato nel tuo account, mettilo in sicurezza.',
    notLoaded: 'Il caricamento di questa pagina non è terminato. Se non succede nulla, ricaricala.',
    needsScript: 'Le passkey richiedono JavaScript. Attivalo e ricarica questa pagina.',
  },
  mails: {
    sign_up: {
      subject: 'Completa la creazione del tuo account {site}',
      body: 'Apri questo link per creare una passkey per {email}. Poi accederai a {site} con l’impronta, il volto o il blocco schermo.\n\n{link}\n\nIl link funziona una sola volta ed è valido per {duration}. Se non l’hai richiesto, ignora questa email e non verrà creato nessun account.',
      action: 'Crea la tua passkey',
    },
    account_exists: {
      subject: 'Hai già un account su {site}',
      body: 'Ciao,\n\nqualcuno ha provato a registrarsi su {site} con {email}, ma esiste già un account con questo indirizzo. Non è cambiato nulla.\n\nSe eri tu, accedi al tuo account. Altrimenti puoi ignorare questa email.\n\nPuoi accedere qui:\n{loginUrl}',
    },
    recovery: {
      subject: 'Rientra nel tuo account {site}',
      body: 'Ciao,\n\napri questo link per creare una nuova passkey per {site}. Tutte le altre sessioni verranno terminate, le altre passkey disattivate e i codici di recupero annullati.\n\n{link}\n\nIl link funziona una sola volta ed è valido per {duration}. Non inoltrarlo a nessuno. Se non l’hai richiesto, ignora questa email e non cambierà nulla.',
      action: 'Crea una nuova passkey',
    },
    passkey_added: {
      subject: 'È stata aggiunta una passkey al tuo account {site}',
      body: `Ciao,\n\nè stata aggiunta una passkey al tuo account.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_enabled: {
      subject: 'Una passkey del tuo account {site} è stata riattivata',
      body: `Ciao,\n\nuna passkey disattivata del tuo account è stata riattivata.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_removed: {
      subject: 'È stata rimossa una passkey dal tuo account {site}',
      body: `Ciao,\n\nè stata rimossa una passkey dal tuo account.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_cloned: {
      subject: 'Una passkey del tuo account {site} è stata disattivata',
      body: `Ciao,\n\nuna delle tue passkey potrebbe essere stata copiata, quindi l’abbiamo disattivata.\n\n${DETAILS}\n\nAccedi a {site} con un’altra passkey e sostituisci quella disattivata. Se non ne hai altre, recupera il tuo account o contattaci.\n\n${CHECK_PASSKEYS}`,
    },
    recovery_codes_created: {
      subject: 'Nuovi codici di recupero per il tuo account {site}',
      body: `Ciao,\n\nsono stati creati nuovi codici di recupero per il tuo account. I codici precedenti non funzionano più.\n\n${TIME}\n\n${NOT_YOU}`,
    },
    account_recovered: {
      subject: 'Il tuo account {site} è stato recuperato',
      body: `Ciao,\n\nil tuo account è stato recuperato con una nuova passkey e tutte le altre sessioni sono state terminate.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    account_locked_down: {
      subject: 'Il tuo account {site} è stato messo in sicurezza',
      body: `Ciao,\n\nil tuo account è stato messo in sicurezza. Tutte le sessioni sono terminate, i codici di recupero sono annullati e resta attiva una sola passkey.\n\n${DETAILS}\n\nSe hai una password, cambiala. Se non riconosci questa attività, recupera subito il tuo account o contattaci.\n\n${CHECK_PASSKEYS}`,
    },
  },
};
