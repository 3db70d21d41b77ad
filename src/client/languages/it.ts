import type { PasskeyLanguage, Translation } from './en.js';

/** The text of the elements and errors in Italian. It addresses the user as "tu". */
export const it: PasskeyLanguage = {
  email: 'Email (facoltativa)',
  remember: 'Mantieni l’accesso',
  trustDevice: 'Considera attendibile questo dispositivo',
  signIn: 'Accedi con una passkey',
  verify: 'Continua con la tua passkey',
  signedIn: 'Hai effettuato l’accesso.',
  add: 'Aggiungi una passkey',
  addAnother: 'Aggiungi un’altra passkey',
  none: 'Non hai ancora nessuna passkey.',
  retry: 'Riprova',
  synced: 'Sincronizzata',
  deviceBound: 'Legata a un dispositivo',
  securityKey: 'Token di sicurezza',
  phone: 'Smartphone o tablet',
  usedThisSession: 'Usata per questa sessione',
  addedOn: 'Aggiunta: {date}',
  lastUsed: 'Ultimo utilizzo: {date}',
  neverUsed: 'Mai usata',
  isDisabled: 'Disattivata',
  defaultLabel: 'Passkey',
  label: 'Nome della passkey',
  rename: 'Rinomina',
  save: 'Salva',
  cancel: 'Annulla',
  enable: 'Attiva',
  disable: 'Disattiva',
  delete: 'Elimina',
  confirmDelete: 'Eliminare “{label}”? Non potrai più usarla per accedere.',
  confirmDisable: 'Disattivare “{label}”?',
  isLast: 'È la tua unica passkey attiva, quindi potresti aver bisogno di aiuto per rientrare.',
  isCurrent: 'È stata usata per questa sessione, quindi potresti dover accedere di nuovo.',
  added: 'Passkey aggiunta.',
  saved: 'Modifica salvata.',
  deleted: 'Passkey eliminata.',

  noAccount: 'Non hai un account? Creane uno',
  haveAccount: 'Hai già un account? Accedi',
  lostPasskey: 'Hai perso la passkey?',
  backToLogin: 'Torna all’accesso',
  goToLogin: 'Vai all’accesso',
  goToRecovery: 'Recupera il tuo account',
  continue: 'Continua',

  signUpIntro:
    'Non serve una password. Accederai con una passkey: con l’impronta, il volto o il blocco schermo.',
  accountEmail: 'Email',
  accountName: 'Nome (facoltativo)',
  emailInvalid: 'Inserisci il tuo indirizzo email completo, ad esempio user@example.com.',
  createAccount: 'Crea account',
  whatIsPasskey: 'Che cos’è una passkey?',
  aboutPasskeys:
    'Una passkey è una chiave digitale che il tuo dispositivo o il tuo gestore delle password conserva per te. La sblocchi come sblocchi il dispositivo. I dati della tua impronta o del tuo volto non ci vengono mai inviati.',

  checkMail: 'Controlla la tua email',
  signUpMailSent: 'Per continuare, apri il link che abbiamo inviato a',
  recoveryMailSent: 'Se esiste un account con questo indirizzo, abbiamo inviato un link a:',
  noMail: 'Può volerci un minuto. Controlla anche la cartella dello spam.',
  sendAgain: 'Invia di nuovo',
  sentAgain: 'Abbiamo richiesto un’altra email. Se non arriva, usa l’ultimo link che hai ricevuto.',
  changeEmail: 'Usa un altro indirizzo',

  enrollIntro: 'Con questa passkey accederai all’account',
  enrollWarning:
    'Se questo account non è tuo, chiudi la pagina. Altrimenti il dispositivo ti chiederà l’impronta, il volto o il blocco schermo.',
  createPasskey: 'Crea una passkey',
  notCreated: 'Non è stata creata nessuna passkey. Riprova quando vuoi.',
  passkeyCreated: 'La tua passkey è pronta',
  passkeyReady: 'Ora puoi usarla per accedere.',
  loginRefused: 'Al momento non è stato possibile accedere con questa passkey.',
  linkExpired: 'Questo link non funziona più',
  linkExpiredHelp:
    'È scaduto o è già stato usato. Se hai già creato la passkey, accedi. Altrimenti richiedi un nuovo link.',
  linkMissing: 'Apri di nuovo il link',
  linkMissingHelp:
    'Questa pagina richiede il link completo che hai ricevuto. Aprilo di nuovo o richiedine un altro.',
  signUpAgain: 'Ricomincia la registrazione',
  alreadySignedUp: 'Hai già un account',

  recoverByMailIntro:
    'Ti invieremo un link per creare una nuova passkey. Dopo che l’avrai creata, le passkey e i codici di recupero precedenti non funzioneranno più.',
  recoverByCodeIntro:
    'Inserisci uno dei codici di recupero che hai salvato. Creerai una nuova passkey e tutte le altre sessioni verranno terminate. Poi elimina la passkey che hai perso.',
  sendLink: 'Inviami un link',
  recoveryCode: 'Codice di recupero',
  createNewPasskey: 'Crea una nuova passkey',
  useCodeInstead: 'Usa invece un codice di recupero',
  useLinkInstead: 'Ricevi invece un link via email',

  offerCodes:
    'Ancora un passaggio per non perdere l’accesso. I codici di recupero ti permettono di rientrare se perdi la passkey.',
  createCodes: 'Crea codici di recupero',
  skip: 'Non ora',
  saveCodes: 'Salva i codici di recupero',
  keepCodes:
    'Ogni codice vale una sola volta. Conservali in un luogo sicuro, non su questo dispositivo. Non verranno più mostrati.',
  copy: 'Copia',
  codesCopied: 'Codici copiati.',
  copyFailed: 'Il browser non lo ha consentito. Seleziona i codici e copiali manualmente.',
  download: 'Scarica',
  codesFileName: '{site}-codici-di-recupero.txt',
  codesFileHeading: 'Codici di recupero per {site}. Ogni codice vale una sola volta.',
  codesSaved: 'Li ho salvati',
  codesLeft: 'Codici non usati: {count}',
  noCodes: 'Non hai codici di recupero.',
  replaceCodes: 'Crea nuovi codici',
  confirmReplaceCodes: 'Sostituire i codici? Quelli attuali non funzioneranno più.',
  replace: 'Sostituisci',

  offerTitle: 'Accedi più in fretta la prossima volta',
  offerAfterPassword:
    'Aggiungi una passkey e accedi con l’impronta, il volto o il blocco schermo invece che con la password.',
  offerAfterOtherDevice:
    'Hai usato la passkey di un altro dispositivo. Aggiungine una qui e la prossima volta quel dispositivo non ti servirà.',
  offerAlreadyAdded: 'Questo dispositivo ha già una passkey per il tuo account.',
  offerWarning:
    'Aggiungi una passkey solo su un dispositivo tuo. Chiunque possa sbloccarlo potrà accedere al tuo account.',

  noSessions: 'Non hai sessioni con passkey.',
  browserOnSystem: '{browser} su {system}',
  unknownDevice: 'Dispositivo sconosciuto',
  thisDevice: 'Questo dispositivo',
  trustedDevice: 'Dispositivo attendibile',
  signedInSince: 'Accesso: {date}',
  trustedSince: 'Attendibile dal giorno {date}',
  ipAddress: 'Indirizzo IP {ip}',
  endSession: 'Termina sessione',
  sessionEnded: 'Sessione terminata.',
  endTrust: 'Revoca attendibilità',
  trustEnded: 'Il dispositivo non è più considerato attendibile.',
  olderSessions:
    'Ci sono sessioni meno recenti che questo elenco non mostra. Terminando tutte le altre sessioni, terminano anche quelle.',
  endOtherSessions: 'Termina tutte le altre sessioni',
  otherSessionsEnded: 'Tutte le altre sessioni sono state terminate.',
  signOut: 'Esci',
  signedOut: 'Disconnessione effettuata.',

  lockDown: 'Proteggi il mio account',
  lockDownEffects: 'Se continui, succede questo:',
  lockDownPasskeys: 'Tutte le tue passkey vengono disattivate, tranne quella che mantieni.',
  lockDownSessions:
    'Tutte le sessioni con passkey vengono terminate, anche questa, e nessun dispositivo resta attendibile.',
  lockDownCodes: 'Gli eventuali codici di recupero non funzionano più.',
  lockDownLeaves: 'Il tuo indirizzo email e l’eventuale password non cambiano.',
  chooseKeptPasskey: 'Scegli la passkey da mantenere. La userai per confermare.',
  confirmLockDown: 'Proteggi ora',
  lockedDown: 'Il tuo account è protetto. Ecco cosa fare adesso.',
  probablyLockedDown:
    'Probabilmente il tuo account è stato messo al sicuro, ma il server non lo ha confermato. Dopo l’accesso, controlla che le altre passkey siano disattivate.',
  nextSignIn: 'Accedi di nuovo con la passkey che hai mantenuto.',
  nextPassword: 'Se hai anche una password, cambiala.',
  nextPasskeys: 'Controlla le tue passkey. Attiva quelle che hai ancora ed elimina le altre.',
  nextCodes: 'Se usi i codici di recupero, creane di nuovi.',

  deleteLostTitle: 'Elimina la passkey che hai perso',
  deleteLostIntro:
    'La nuova passkey è pronta. Finché non ne elimini una vecchia, chi la possiede potrebbe accedere.',
  newCodesTitle: 'Sostituisci i codici di recupero',
  offerNewCodes:
    'Chi ha avuto una delle tue passkey potrebbe conoscere i tuoi codici di recupero. Creane di nuovi e quelli vecchi non funzioneranno più.',

  passkeyNeeded: 'Per continuare, il tuo account ha bisogno di una passkey.',
  useNewPasskey: 'Usala ora una volta per continuare.',
  otherBrowserTitle: 'Apri questo link nel tuo browser',
  otherBrowserHelp:
    'Le passkey potrebbero non funzionare in questa finestra. Copia il link e incollalo in un browser come Safari o Chrome. Non inoltrarlo a nessuno.',
  copyLink: 'Copia link',
  linkCopied: 'Link copiato.',
  useOtherBrowser: 'Usa un altro browser',
  recoveryDisablesOthers:
    'Creandola, disattivi le altre passkey, annulli i codici di recupero e chiudi tutte le altre sessioni.',
  ownLogin: 'Accedi in un altro modo',
  signingOut: 'Uscita in corso…',
  notSignedOut:
    'Il server non ha confermato l’uscita, quindi la sessione potrebbe essere ancora aperta. Esci di nuovo prima di lasciare questo dispositivo.',

  editEmail: 'Cambia indirizzo email',
  newEmail: 'Nuovo indirizzo email',
  sameEmail: 'Questo è già il tuo indirizzo email.',
  emailChangeSent:
    'Non è ancora cambiato nulla. Per completare, apri il link che abbiamo inviato a',
  useOtherPasskey: 'Usa un’altra passkey',
  confirmEmailIntro:
    'Il tuo account userà l’indirizzo a cui abbiamo inviato questo link. Potresti dover prima accedere.',
  confirmEmail: 'Conferma il nuovo indirizzo',
  emailChanged: 'Il tuo indirizzo email è cambiato',
  emailChangedHelp: 'D’ora in poi il tuo account usa questo indirizzo:',
  signInThenOpenLink: 'Prima accedi, poi apri di nuovo il link.',
  lockDownEmail:
    'Il tuo indirizzo email è {email}. Se non è corretto, cambialo dopo aver protetto l’account.',
  nextEmail: 'Se {email} non è il tuo indirizzo email, cambialo.',
  email_link_invalid:
    'Questo link è scaduto, è già stato usato o riguarda un account diverso da quello con cui hai effettuato l’accesso. Puoi richiederne uno nuovo nella pagina del tuo account.',
  passkey_too_new:
    'Questa passkey è troppo recente per questa operazione. Usane una meno recente o attendi che siano passati tre giorni dalla sua creazione.',
  passkeys_elsewhere:
    'Il tuo account ha anche una passkey per un altro dei nostri siti. Prima eliminala o disattivala lì.',

  deleteAccount: 'Elimina il mio account',
  confirmDeleteAccount: 'Eliminare l’account {email}?',
  deleteAccountEffects:
    'Tutte le sessioni verranno terminate e le tue passkey smetteranno di funzionare. L’operazione non si può annullare.',
  deleteAccountNow: 'Elimina l’account ora',
  accountDeleted: 'Il tuo account è stato eliminato.',
  probablyDeleted:
    'Probabilmente il tuo account è stato eliminato, ma il server non lo ha confermato.',
  removeOldPasskey:
    'Se il dispositivo o il gestore delle password mostra ancora una passkey per questo account, puoi rimuoverla.',

  signUpCodeIntro:
    'Oppure, per creare la passkey su questo dispositivo, inserisci il codice che trovi in quell’email.',
  signUpCode: 'Codice ricevuto via email',
  sign_up_code_invalid:
    'Il codice è errato o non funziona più. Controllalo o richiedi un’altra email.',

  mayBeRecovered:
    'La nuova passkey potrebbe essere stata salvata prima che la connessione si interrompesse. Prova ad accedere con essa prima di usare un altro codice.',
  codesUnsaved:
    'Potrebbero essere stati creati nuovi codici che non hai salvato. In tal caso, quelli precedenti non funzionano più. Per sicurezza, crea nuovi codici.',
  authenticator_failed:
    'Il dispositivo o il gestore di password ha segnalato un problema. Sbloccalo e riprova, oppure usane un altro.',

  failed: 'Si è verificato un errore. Riprova.',
  refused: 'Questa operazione non è consentita per questo account o questa passkey.',
  nameInvalid: 'Questo nome non può essere usato. Inseriscine un altro o uno più breve.',
  cancelled: 'Non è stata usata nessuna passkey. Riprova quando vuoi.',
  already_registered:
    'Questo dispositivo ha già una passkey per il tuo account. Usa un altro dispositivo o un token di sicurezza.',
  passkey_not_found:
    'Questa passkey è già stata eliminata. Riprova per vedere l’elenco aggiornato.',
  unsupported: 'Questo browser o dispositivo non può usare le passkey qui. Provane un altro.',
  wrong_domain: 'Le passkey non sono configurate per questo indirizzo web.',
  network: 'Impossibile raggiungere il server. Controlla la connessione e riprova.',
  challenge_expired: 'Il tempo è scaduto. Riprova.',
  unknown_credential: 'Questa passkey è stata rimossa. Usane un’altra o accedi in un altro modo.',
  credential_not_allowed:
    'Questa passkey non può essere usata qui. Usane un’altra o accedi in un altro modo.',
  passkey_disabled: 'Questa passkey è disattivata.',
  counter_regressed:
    'Questa passkey potrebbe essere stata copiata, quindi è stata rifiutata. Usane un’altra o accedi in un altro modo.',
  passkey_required: 'Serve una delle tue passkey, ma nessuna è attiva.',
  user_not_verified: 'Serve una verifica con PIN, impronta o volto.',
  unauthenticated: 'La sessione è terminata. Accedi di nuovo.',
  user_inactive: 'Questo account non è attivo.',
  too_many_passkeys: 'Hai raggiunto il numero massimo di passkey. Eliminane prima una.',
  account_exists: 'Esiste già un account con questa email.',
  last_passkey: 'È la tua unica passkey attiva e ti serve per accedere. Aggiungine prima un’altra.',
  recovery_code_invalid:
    'Il codice non corrisponde a questa email o è già stato usato. Controlla entrambi o prova un altro codice.',
  recovery_codes_changed:
    'I tuoi codici di recupero sono cambiati dall’apertura di questa pagina, quindi non è stato sostituito nulla. Nuovi codici annullerebbero quelli attuali.',
  rate_limited: 'Troppi tentativi. Attendi un minuto e riprova.',
  validation_failed: 'Controlla i dati inseriti e riprova.',
} satisfies Translation;
